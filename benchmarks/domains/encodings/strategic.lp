% Find a minimal set of companies, with the wanted ones, that makes every product
% and holds each company that its members control.
strategic(C) : makes(C,P) :- product(P).
strategic(C) :- controlled(C,G), strategic(D) : member(G,D).
:- wanted(C), not strategic(C).

#show strategic/1.
