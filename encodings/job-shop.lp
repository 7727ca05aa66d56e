% A job shop in which the jobs wait as little as possible in all. An instance gives
% operation(Job,Step,Machine,Duration), with steps from 1, and horizon(H), by which all is done.
task((J,S),M,D) :- operation(J,S,M,D).

% The rest of its job confines each task's start.
slack((J,S),First,H-Rest) :- operation(J,S,_,_), horizon(H),
    First = #sum { D,R : operation(J,R,_,D), R < S },
    Rest = #sum { D,R : operation(J,R,_,D), R >= S }.
:- slack(_,First,Last), First > Last.

% from(A,T): the task starts at T or later.
from(A,First) :- slack(A,First,_).
{ from(A,First+1..Last) } :- slack(A,First,Last).
:- from(A,T), slack(A,First,_), T > First, not from(A,T-1).

% Of two tasks on one machine, one comes first.
{ before(A,B) } :- task(A,M,_), task(B,M,_), A < B.
before(B,A) :- task(A,M,_), task(B,M,_), A < B, not before(A,B).
:- before(A,B), from(A,T), task(A,_,D), slack(B,First,_), T+D > First, not from(B,T+D).
:- from((J,S),T), operation(J,S,_,D), operation(J,S+1,_,_), not from((J,S+1),T+D).

#minimize { 1,J,T : from((J,S),T), slack((J,S),First,_), T > First, not operation(J,S+1,_,_) }.

#show.
#show start(J,S,T) : from((J,S),T), not from((J,S),T+1).
