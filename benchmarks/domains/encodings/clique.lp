% Find a largest set of nodes that are all joined to each other.
{ in(V) } :- vertex(V).
:- in(U), in(V), U < V, not edge(U,V).

#maximize { 1,V : in(V) }.
#show in/1.
