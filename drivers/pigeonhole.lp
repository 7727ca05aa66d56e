% More pigeons than holes have no answer, so say so at once.

needs("pigeon/1"; "hole/1").

crowded :- #count { P : atom(pigeon(P)) } > Holes, Holes = #count { H : atom(hole(H)) }.

add_clause(empty) :- get_choice, crowded.
fallback(0)       :- get_choice, not crowded.
