% For colouring.lp: the squares of a chessboard, joined if a queen moves from one to the other.
% Change the size with -c side=N -c colours=K. A side of 6 needs 7 colours.
#const side = 6.
#const colours = 7.

colour(1..colours).
vertex((1..side,1..side)).
edge((X,Y),(X,B)) :- vertex((X,Y)), vertex((X,B)), Y < B.
edge((X,Y),(A,Y)) :- vertex((X,Y)), vertex((A,Y)), X < A.
edge((X,Y),(A,B)) :- vertex((X,Y)), vertex((A,B)), X < A, A - X = |B - Y|.
