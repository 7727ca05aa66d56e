% Each antenna gets a channel. Near ones interfere unless their channels are far enough apart.
{ channel(A,1..C) } = 1 :- antenna(A), channels(C).
jammed(A) :- near(A,B,Gap), channel(A,C), channel(B,D), |C-D| < Gap.
:- #count { A : jammed(A) } > 2.
#show channel/2.
