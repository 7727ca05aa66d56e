% Start each task after its predecessors end, within the horizon and the resources.
time(0..H-1) :- horizon(H).

{ started(J,0..H-D) } :- task(J,D), horizon(H).
:- task(J,D), horizon(H), not started(J,H-D).
started(J,T+1) :- started(J,T), time(T+1).
:- before(I,J), task(I,D), started(J,T), not started(I,T-D).

running(J,T) :- started(J,T), task(J,D), not started(J,T-D).
:- resource(R,C), time(T), #sum { A,J : running(J,T), uses(J,R,A) } > C.

#show.
#show start(J,T) : started(J,T), not started(J,T-1).
