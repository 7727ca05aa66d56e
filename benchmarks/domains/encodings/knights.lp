% Find a closed knight's tour of a board with holes.
step((1;-1),(2;-2); (2;-2),(1;-1)).
jump((X,Y),(X+DX,Y+DY)) :- square((X,Y)), step(DX,DY), square((X+DX,Y+DY)).

{ move(A,B) : jump(A,B) } = 1 :- square(A).
{ move(A,B) : jump(A,B) } = 1 :- square(B).

reached(A) :- A = #min { B : square(B) }.
reached(B) :- reached(A), move(A,B).
:- square(A), not reached(A).

#show move/2.
