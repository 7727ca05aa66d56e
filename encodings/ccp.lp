% The Combined Configuration Problem: split a track layout into connected colours that fit in bins.
%
% Given   edge(V,W), type(V,T), size(V,S), path1(V), path2(V), edge_matching(Area,V),
%         nrofcolors(C), nrofbins(B), maxbinsize(K), maxborder(M)
% Found   vertex_color(V,C), vertex_bin(V,B), edge_matching_selected(Area,V)
%
% Each solution is exactly one answer set. The ground size is linear in edges times colours.

#defined edge/2. #defined type/2. #defined path1/1. #defined path2/1. #defined edge_matching/2.

vertex(V) :- size(V,_).
vertex(V) :- type(V,_).
vertex(V) :- link(V,_).
link(V,W) :- edge(V,W).
link(V,W) :- edge(W,V).
color(1..C) :- nrofcolors(C).
bin(1..B) :- nrofbins(B).

% P1, colouring: every vertex has one colour.
{ vertex_color(V,C) : color(C) } = 1 :- vertex(V).

% P2, bin packing: every vertex lies in one bin of its colour, and no bin overflows.
{ vertex_bin(V,B) : bin(B) } = 1 :- vertex(V).
:- color(C), bin(B), maxbinsize(K),
   #sum { S,V : size(V,S), vertex_color(V,C), vertex_bin(V,B) } > K.

% P3, disjoint paths: no colour lies on both paths.
on_path1(C) :- path1(V), vertex_color(V,C).
:- on_path1(C), path2(V), vertex_color(V,C).

% P4, matching: every border element joins one area; an area is small and has one colour.
area(A) :- edge_matching(A,_).
border(V) :- edge_matching(_,V).
{ edge_matching_selected(A,V) : edge_matching(A,V) } = 1 :- border(V).
:- area(A), maxborder(M), #count { V : edge_matching_selected(A,V) } > M.
area_color(A,C) :- edge_matching_selected(A,V), vertex_color(V,C).
:- area(A), #count { C : area_color(A,C) } > 1.

% P5, connectedness: every vertex is reached, within its colour, from the least of that colour.
least(V) :- V = #min { X : vertex(X) }, V != #sup.
next(V,W) :- vertex(V), W = #min { X : vertex(X), X > V }, W != #sup.
none_before(V,C) :- least(V), color(C).
none_before(W,C) :- next(V,W), none_before(V,C), not vertex_color(V,C).
reached(V,C) :- none_before(V,C).
reached(W,C) :- reached(V,C), vertex_color(V,C), link(V,W).
:- vertex_color(V,C), not reached(V,C).

#show vertex_color/2. #show vertex_bin/2. #show edge_matching_selected/2.

% A driver sees only shown atoms when the program is piped in from a grounder.
#show edge/2. #show size/2. #show path1/1. #show path2/1. #show edge_matching/2.
#show nrofcolors/1. #show nrofbins/1. #show maxbinsize/1. #show maxborder/1.
