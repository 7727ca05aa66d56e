% Guess at once that more pigeons than holes have no answer.
%
% The clause is tentative, since a hole may take several: the solver checks it by counting.

needs("pigeon/1"; "hole/1").

crowded :- #count { P : atom(pigeon(P)) } > Holes, Holes = #count { H : atom(hole(H)) }.

add_clause(empty) :- get_choice, crowded.
tentative(empty).
fallback(0)       :- get_choice, not crowded.
