% Every pigeon gets a hole of its own.
%
% Given  pigeon(P), hole(H)
% Found  in(P,H)

1 { in(P,H) : hole(H) } 1 :- pigeon(P).
:- hole(H), #count { P : in(P,H) } > 1.

#show in/2.
#show pigeon/1.  % Ground programs name only shown atoms, and the driver needs these two.
#show hole/1.
