% Find a small connected set of nodes that touches every other node.
near(U,V) :- edge(U,V).
near(V,U) :- edge(U,V).

{ in(V) : vertex(V) } K :- budget(K).
covered(V) :- in(V).
covered(V) :- in(U), near(U,V).
:- vertex(V), not covered(V).

reached(V) :- start(V), in(V).
reached(V) :- reached(U), near(U,V), in(V).
:- in(V), not reached(V).

#show in/1.
