% The shortest round trip. An instance gives city(C), and distance(C,D,Length) for C < D.
{ leg(C,D) : distance(C,D,_) }.
:- city(C), not 2 { leg(C,D); leg(D,C) } 2.

reached(C) :- C = #min { D : city(D) }.
reached(D) :- reached(C), leg(C,D).
reached(C) :- reached(D), leg(C,D).
:- city(C), not reached(C).

#minimize { Length,C,D : leg(C,D), distance(C,D,Length) }.
#show leg/2.
