% Solve a normal program that is given as facts.
holds(A) :- rule(R,A), holds(B) : positive(R,B); not holds(B) : negative(R,B).

#show holds/1.
