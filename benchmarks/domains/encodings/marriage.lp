% Stable marriage. likes(A,B,R): A ranks B at R, and 1 is best.
{ match(M,W) : woman(W) } = 1 :- man(M).
:- woman(W), #count { M : match(M,W) } != 1.
:- match(M,W), match(N,V), likes(M,W,R), likes(M,V,S), S < R, likes(V,N,T), likes(V,M,U), U < T.
#show match/2.
