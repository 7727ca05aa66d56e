% Pick retailers who together take an exact share of each product.
{ picked(R) } :- demand(R,_,_).
:- share(P,S), #sum { D,R : picked(R), demand(R,P,D) } != S.

#show picked/1.
