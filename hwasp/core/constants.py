"""The core's codes.

Variable v has the literals 2v and 2v + 1, so `lit ^ 1` is the complement and `lit >> 1` the
variable. Variable 0 is always true.
"""

TRUE = 0
FALSE = 1
NO_LITERAL = -1

# A reason is a false literal, with another one (or FALSE) as its detail, or one of these.
DECIDED = -1
BY_CLAUSE = -2  # the detail is the clause
BY_PROPAGATOR = -3  # minus the propagator's index; the detail is the propagator's own

# A clause in the arena is this header and then its literals, the two watched ones first.
SIZE = 0
GLUE = 1
USES = 2
CURSOR = 3
HEADER = 4
NO_CLAUSE = -1

# A learnt clause has a glue of at least 1. These stand in its place.
PERMANENT = 0
GARBAGE = -1

# The bits of USES.
VIVIFIED = 1
ONE_USE = 2

# Literal l owns the watch lists WATCH_KINDS * l + kind, which are visited when l turns false.
BINARY = 0
TERNARY = 1
LONG = 2
WATCH_KINDS = 3

# List i of a `Lists` is described at LIST_HEADER * i in its `heads`.
LIST_START = 0
LIST_SIZE = 1
LIST_CAPACITY = 2
LIST_HEADER = 3

# What `Solver.solve` returns.
SATISFIED = 0
INCONSISTENT = 1
ASSUMPTION_FAILED = 2
LIMIT_REACHED = 3
PAUSED = 4

# What a driver may answer in place of a literal.
DEFAULT_CHOICE = -1
RECONSIDER = -2

# Who made a decision.
ASSUMED = 0
CHOSEN_BY_DEFAULT = 1
CHOSEN_BY_DRIVER = 2

# The bits of a mode of `Solver.solve`.
DISCOUNTING = 1  # the levels of assumptions count as one in the glue
IMPROVING = 2  # each answer makes the next one harder, so none gives hope of another
WALKING = 4  # local search sets the phases; worth it where clauses say everything
