% Towers of Hanoi, from any position to any other. Disk 1 is the smallest.
#program base.
at(D,P,0) :- start(D,P).

#program step(t).
1 { move(D,t) : disk(D) } 1.
1 { target(P,t) : peg(P) } 1.
taken(D+1,P,t) :- at(D,P,t-1), disk(D+1).
taken(D+1,P,t) :- taken(D,P,t), disk(D+1).
:- move(D,t), at(D,P,t-1), taken(D,P,t).
:- move(D,t), target(P,t), taken(D,P,t).
:- move(D,t), target(P,t), at(D,P,t-1).
:- move(D,t), move(D,t-1).
at(D,P,t) :- move(D,t), target(P,t).
at(D,P,t) :- at(D,P,t-1), not move(D,t).
:- disk(D), not 1 { at(D,P,t) } 1.

#program check(t).
#external query(t).
:- query(t), goal(D,P), not at(D,P,t).
#show move/2. #show target/2.
