% Find the shortest round trip through all towns.
{ travel(U,V) : road(U,V,_) } = 1 :- town(U).
{ travel(U,V) : road(U,V,_) } = 1 :- town(V).

visited(V) :- start(U), travel(U,V).
visited(V) :- visited(U), travel(U,V).
:- town(V), not visited(V).

#minimize { D,U,V : travel(U,V), road(U,V,D) }.
#show travel/2.
