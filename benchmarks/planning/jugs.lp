% Measure an amount with jugs. Only a constraint bounds what a jug holds, so a grounder that never
% learns which atoms are false keeps building on them.
#program base.
holds(J,0,0) :- size(J,_).

#program step(t).
{ fill(J,t); drain(J,t); ladle(J,N,t) : scoop(N) } 1 :- size(J,_).
changed(J,t) :- fill(J,t).
changed(J,t) :- drain(J,t).
changed(J,t) :- ladle(J,_,t).
holds(J,S,t) :- fill(J,t), size(J,S).
holds(J,0,t) :- drain(J,t).
holds(J,A+N,t) :- ladle(J,N,t), holds(J,A,t-1).
holds(J,A,t) :- holds(J,A,t-1), not changed(J,t).
:- holds(J,A,t), size(J,S), A > S.
:- holds(J,A,t), A < 0.
:- size(J,_), 2 { holds(J,_,t) }.

#program check(t).
#external query(t).
:- query(t), goal(J,A), not holds(J,A,t).
#show fill/2. #show drain/2. #show ladle/3.
