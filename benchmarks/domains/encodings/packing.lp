% Put each item into a bin that has room for it.
{ put(I,B) : bin(B) } = 1 :- item(I,_).
:- bin(B), capacity(C), #sum { S,I : put(I,B), item(I,S) } > C.

#show put/2.
