% Give the nodes distinct labels in 0..M so that the M edges' differences are 1..M.
edges(M) :- M = #count { U,V : edge(U,V) }.

{ label(V,0..M) } = 1 :- vertex(V), edges(M).
:- edges(M), L = 0..M, 2 { label(V,L) }.

{ difference(U,V,1..M) } = 1 :- edge(U,V), edges(M).
:- edges(M), D = 1..M, not 1 { difference(U,V,D) } 1.
:- edge(U,V), label(U,A), label(V,B), A != B, not difference(U,V,|A-B|).

#show label/2.
