% Put k points in each column of an n by n grid, and at most two in each row.
% The driver no_three_in_line.py adds that no three points lie on one line.
#const n = 40.
#const k = 1.

{ point(X,1..n) } = k :- X = 1..n.
:- Y = 1..n, 3 { point(X,Y) }.
