% Tasks start at whole times, in a given partial order, and those of one worker do not overlap.
{ start(J,0..H-D) } = 1 :- lasts(J,D), horizon(H).
:- before(J,K), start(J,T), start(K,U), lasts(J,D), U < T+D.
runs(J,U) :- start(J,T), lasts(J,D), U = T..T+D-1.
:- worker(W), horizon(H), T = 0..H, #count { J : runs(J,T), does(W,J) } > 1.
#show start/2.
