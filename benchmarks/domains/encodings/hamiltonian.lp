% Find a cycle through every node of a graph.
arc(U,V) :- edge(U,V).
arc(V,U) :- edge(U,V).

{ cycle(U,V) : arc(U,V) } = 1 :- vertex(U).
:- vertex(V), not 1 { cycle(U,V) } 1.

reached(V) :- start(U), cycle(U,V).
reached(V) :- reached(U), cycle(U,V).
:- vertex(V), not reached(V).

#show cycle/2.
