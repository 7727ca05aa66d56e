% Colour a graph so that the ends of each edge differ.
%
% Given  vertex(V), edge(V,W), colour(C)
% Found  coloured(V,C)

1 { coloured(V,C) : colour(C) } 1 :- vertex(V).
:- edge(V,W), coloured(V,C), coloured(W,C).

#show coloured/2.
