% The Partner Units Problem, tuned to ground small and to propagate well.
% It has the predicates and the answers of pup-e1.lp. It breaks no symmetry, so a driver may start
% at any zone and treat unused units as interchangeable.

zone(Z)   :- zone2sensor(Z,_).
sensor(S) :- zone2sensor(_,S).

1 { unit2zone(U,Z)   : comUnit(U) } 1 :- zone(Z).
1 { unit2sensor(U,S) : comUnit(U) } 1 :- sensor(S).

:- comUnit(U), maxElements(UCap), #count { Z : unit2zone(U,Z)   } > UCap.
:- comUnit(U), maxElements(UCap), #count { S : unit2sensor(U,S) } > UCap.

% Nearly all ground rules are those of reads/2, one for each pair of units and each zone. Joining
% the sensors of a zone first saves a factor of sensors per zone.
serves(P,Z) :- zone2sensor(Z,S), unit2sensor(P,S).
reads(U,P)  :- unit2zone(U,Z), serves(P,Z), U != P.

% One atom stands for both directions of a partnership.
partners(U,P) :- reads(U,P), U < P.
partners(P,U) :- reads(U,P), P < U.

:- comUnit(U), maxPU(IUCap), #count { P : partners(U,P); P : partners(P,U) } > IUCap.

#show unit2zone/2.
#show unit2sensor/2.
#show zone2sensor/2.  % Ground programs name only shown atoms, and the drivers need this one.
