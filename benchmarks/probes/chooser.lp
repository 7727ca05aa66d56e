% As chooser.py. It has no clock, so time_declarative.py times it.

needs("p/1").

unrolled :- on_unroll_lit(_,_).

choice(p(I))     :- get_choice, free(p(I)), not free(p(I+1)), I > 0, not unrolled.
unroll           :- get_choice, true(p(1)).
add_clause(stop) :- get_choice, unrolled.
