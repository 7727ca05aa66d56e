% Robots cross a grid with walls, and never meet or swap places.
#program base.
at(R,C,0) :- start(R,C).

#program step(t).
1 { at(R,C,t); at(R,D,t) : next(C,D) } 1 :- at(R,C,t-1).
:- next(C,_), 2 { at(R,C,t) }.
:- start(R,_), 2 { at(R,C,t) }.
crossed(C,D,t) :- at(R,C,t-1), at(R,D,t), next(C,D).
:- crossed(C,D,t), crossed(D,C,t), C < D.

#program check(t).
#external query(t).
:- query(t), goal(R,C), not at(R,C,t).
#show at/3.
