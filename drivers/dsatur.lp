% DSATUR, for colouring.lp: colour first the vertex that has the fewest colours left.
% A tie goes to the one with the most neighbours. It gets the lowest colour that is left.

needs("edge/2"; "coloured/2").
restarts(false).

vertex(V)      :- atom(coloured(V,_)).
neighbour(V,W) :- true(edge(V,W)).
neighbour(W,V) :- true(edge(V,W)).
degree(V,D)    :- vertex(V), D = #count { W : neighbour(V,W) }.

colours_left(V,N) :- vertex(V), N = #count { C : free(coloured(V,C)) }, N > 0.

fewest(N)  :- N = #min { M : colours_left(_,M) }.
urgent(V)  :- colours_left(V,N), fewest(N).
highest(D) :- D = #max { E : urgent(V), degree(V,E) }.
best(V)    :- urgent(V), degree(V,D), highest(D).
next(V)    :- best(V), not best(W) : vertex(W), W < V.

choice(coloured(V,C), p, C) :- get_choice, next(V), free(coloured(V,C)).
