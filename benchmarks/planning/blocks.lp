% Restack blocks. Any clear blocks may move at once, to places that are clear.
#program base.
place(table; B) :- block(B).
on(B,P,0) :- start(B,P).

#program step(t).
{ move(B,P,t) : place(P), P != B } 1 :- block(B), not covered(B,t).
covered(B,t) :- on(_,B,t-1), block(B).
moved(B,t) :- move(B,_,t).
:- move(_,B,t), covered(B,t).
:- move(_,B,t), moved(B,t).
:- block(B), 2 { move(_,B,t) }.
on(B,P,t) :- move(B,P,t).
on(B,P,t) :- on(B,P,t-1), not moved(B,t).

#program check(t).
#external query(t).
:- query(t), goal(B,P), not on(B,P,t).
#show move/3.
