% The Partner Units Problem, stated plainly.
%
% Given  zone2sensor(Z,S)   sensor S contributes to zone Z
%        comUnit(U)         U is a control unit
%        maxElements(UCap)  a unit takes at most UCap zones and at most UCap sensors
%        maxPU(IUCap)       a unit has at most IUCap partners
% Found  unit2zone(U,Z), unit2sensor(U,S)

zone(Z)   :- zone2sensor(Z,_).
sensor(S) :- zone2sensor(_,S).

% Every zone and every sensor is on exactly one unit.
1 { unit2zone(U,Z)   : comUnit(U) } 1 :- zone(Z).
1 { unit2sensor(U,S) : comUnit(U) } 1 :- sensor(S).

:- comUnit(U), maxElements(UCap), #count { Z : unit2zone(U,Z)   } > UCap.
:- comUnit(U), maxElements(UCap), #count { S : unit2sensor(U,S) } > UCap.

% Two units are partners if one has a zone and the other a sensor of that zone.
reads(U,P) :- zone2sensor(Z,S), unit2zone(U,Z), unit2sensor(P,S), U != P.
partnerunits(U,P) :- reads(U,P).
partnerunits(P,U) :- reads(U,P).

:- comUnit(U), maxPU(IUCap), #count { P : partnerunits(U,P) } > IUCap.

#show unit2zone/2.
#show unit2sensor/2.
#show zone2sensor/2.  % Ground programs name only shown atoms, and the drivers need this one.
