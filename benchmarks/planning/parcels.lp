% Vans carry parcels along roads. In a step a van drives, or loads and unloads.
#program base.
at(X,P,0) :- start(X,P).

#program step(t).
{ drive(V,Q,t) : next(P,Q) } 1 :- van(V), at(V,P,t-1).
moved(V,t) :- drive(V,_,t).
{ load(X,V,t) } :- parcel(X), van(V), at(X,P,t-1), at(V,P,t-1), not moved(V,t).
{ unload(X,V,t) } :- at(X,V,t-1), van(V), not moved(V,t).
:- parcel(X), 2 { load(X,_,t) }.
:- van(V), 3 { at(X,V,t) }.
moved(X,t) :- load(X,_,t).
moved(X,t) :- unload(X,_,t).
at(V,P,t) :- drive(V,P,t).
at(X,V,t) :- load(X,V,t).
at(X,P,t) :- unload(X,V,t), at(V,P,t-1).
at(X,P,t) :- at(X,P,t-1), not moved(X,t).
:- start(X,_), 2 { at(X,_,t) }.

#program check(t).
#external query(t).
:- query(t), goal(X,P), not at(X,P,t).
#show drive/3. #show load/3. #show unload/3.
