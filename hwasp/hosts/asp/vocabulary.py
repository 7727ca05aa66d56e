"""The predicates by which hwasp and a declarative driver speak.

`atom/1` covers the predicates that the driver names, or all if it has no `needs` and a variable
stands for a whole atom, as in `free(A)`. These atoms are frozen. The clauses of several events are
not told apart. An added clause may have no literal, and the rank of a choice is any term.
"""

SET_UP_REQUESTS = ("get_frozen_atoms", "get_atoms_to_be_frozen", "get_watched_literals")
REQUESTS = ("get_choice", "get_inferences", "check_answer")
# An event is a fact of the next request. So is `event(Atom, Sign)` for each of its literals.
BARE_EVENTS = ("on_search", "on_restart", "on_answer")
LITERAL_EVENTS = ("on_inco_choice", "on_conflict", "on_lit_in_conflict", "on_unroll_lit")
CLAUSE_EVENTS = ("on_learn_clause", "on_deletion", "on_unroll_watched")
# The watched literals that `get_inferences` is about.
CHANGED = "changed"
# An atom's value in the latest linear relaxation, to the nearest ten percent.
RELAXED = "relaxed"

WITHOUT_LITERALS = (*REQUESTS, "get_statistics", *BARE_EVENTS, *LITERAL_EVENTS, *CLAUSE_EVENTS)
WITH_LITERALS = (*LITERAL_EVENTS, *CLAUSE_EVENTS, CHANGED)
INPUTS = (
    *(f"{name}/0" for name in (*SET_UP_REQUESTS, *WITHOUT_LITERALS)),
    *(f"{name}/1" for name in ("atom", "true", "false", "free", "remembered")),
    *(f"{name}/2" for name in (*WITH_LITERALS, RELAXED)),
)
RESPONSES = (
    *("freeze/1", "watch/2", "remember/1", "figure/2"),
    *("choice/1", "choice/2", "choice/3", "unroll/0", "unroll/1"),
    *("fallback/0", "fallback/1", "activity/2", "factor/2", "sign/2"),
    *("add_clause/1", "in_clause/3", "tentative/1", "infer/2", "reason/4"),
)
