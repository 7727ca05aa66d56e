% A job shop that ends as early as possible, with integers for its times. An instance gives
% operation(Job,Step,Machine,Duration), with steps from 1.
task((J,S),M,D) :- operation(J,S,M,D).

% Of two tasks on one machine, one comes first.
{ before(A,B) } :- task(A,M,_), task(B,M,_), A < B.
before(B,A) :- task(A,M,_), task(B,M,_), A < B, not before(A,B).

&sum { start(J,1) } >= 0 :- operation(J,1,_,_).
&sum { start(J,S); D } <= start(J,S+1) :- operation(J,S,_,D), operation(J,S+1,_,_).
&sum { start(J,S); D } <= start(K,T) :- before((J,S),(K,T)), operation(J,S,_,D).
&sum { start(J,S); D } <= end :- operation(J,S,_,D), not operation(J,S+1,_,_).
&sum { end } >= 0.

&minimize { end }.
#show.
