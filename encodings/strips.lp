% STRIPS planning. Actions may share a step if they can run in any order.
%
% Given  action(A), pre(A,F), add(A,F), del(A,F), init(F), goal(F), horizon(H)
% Found  occurs(A,T)  action A leads from state T to state T+1, for T in 0..H-1
%        holds(F,T)   fluent F is true in state T, for T in 0..H

#defined pre/2.
#defined del/2.
#defined init/1.

step(0..H-1) :- horizon(H).

{ occurs(A,T) } :- action(A), step(T), holds(F,T) : pre(A,F).

holds(F,0)   :- init(F).
holds(F,T+1) :- occurs(A,T), add(A,F).
holds(F,T+1) :- holds(F,T), step(T), not deleted(F,T).
deleted(F,T) :- occurs(A,T), del(A,F).

% No action deletes what another one needs or adds in the same step.
relies(A,F) :- pre(A,F).
relies(A,F) :- add(A,F).
:- deleted(F,T), occurs(A,T), relies(A,F), not del(A,F).
:- occurs(A,T), relies(A,F), del(A,F), #count { B : occurs(B,T), del(B,F) } > 1.

:- goal(F), horizon(H), not holds(F,H).

#show occurs/2.
