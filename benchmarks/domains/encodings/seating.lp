% Seat guests at tables: above all keep rivals apart, then keep friends together.
{ seat(G,T) : table(T) } = 1 :- guest(G).
:- table(T), chairs(C), #count { G : seat(G,T) } > C.
together(G,H) :- seat(G,T), seat(H,T), G < H.

:~ rivals(G,H), together(G,H). [1@2,G,H]
:~ friends(G,H,W), not together(G,H). [W@1,G,H]
#show seat/2.
