% Each choice has a cost of its own, so an optimiser that gains one term at a time crawls.
{ x(1..200000) }.
#minimize { I \ 7 + 1, I : not x(I), I = 1..200000 }.
