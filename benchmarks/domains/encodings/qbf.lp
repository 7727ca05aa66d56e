% Decide "exists X, for all Y, some term holds" by saturation.
value(V,1) ; value(V,0) :- exists(V).
value(V,1) ; value(V,0) :- forall(V).

valid :- term(T), value(V,S) : literal(T,V,S).
value(V,0..1) :- forall(V), valid.
:- not valid.

#show.
#show true(V) : value(V,1), exists(V).
