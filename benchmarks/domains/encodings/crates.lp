% Pack goods into the fewest crates. Some goods must not travel together.
1 { in(G,C) : crate(C) } 1 :- good(G,_).
:- crate(C), capacity(K), #sum { W,G : in(G,C), good(G,W) } > K.
:- apart(G,H), in(G,C), in(H,C).
used(C) :- in(_,C).
#minimize { 1,C : used(C) }.
#show in/2.
