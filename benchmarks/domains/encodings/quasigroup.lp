% Complete a Latin square.
{ cell(R,C,V) : index(V) } = 1 :- hole(R,C).
:- index(R), index(V), not 1 { cell(R,C,V) } 1.
:- index(C), index(V), not 1 { cell(R,C,V) } 1.

#show cell/3.
