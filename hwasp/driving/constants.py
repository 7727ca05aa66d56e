"""The protocol's codes."""

# The driver's methods. `hwasp.h` lists them in this order too.
ON_ATOMS = 0
GET_ATOMS_TO_BE_FROZEN = 1
GET_WATCHED_LITERALS = 2
ON_SEARCH = 3
GET_CHOICE = 4
CHECK_ANSWER = 5
ON_RESTART = 6
ON_ANSWER = 7
ON_INCO_CHOICE = 8
ON_CONFLICT = 9
ON_LIT_IN_CONFLICT = 10
ON_UNROLL_LIT = 11
ON_LEARN_CLAUSE = 12
ON_DELETION = 13
GET_INFERENCES = 14
ON_UNROLL_WATCHED = 15
GET_NEIGHBOURHOOD = 16
ON_NEIGHBOURHOOD = 17
METHOD_COUNT = 18

# The bits of what ON_NEIGHBOURHOOD is sent in place of a literal.
IMPROVED = 1
EXHAUSTED = 2

# The kinds of response. `hwasp.h` has the same codes.
NO_RESPONSE = 0
CHOICE = 1
ANY_SIGN = 2
UNROLL = 3
FALLBACK = 4
ACTIVITY = 5
FACTOR = 6
SIGN = 7
FIRM_CLAUSE = 8
TENTATIVE_CLAUSE = 9
INFERENCE = 10
KEEP = 12  # 11 is a record of C drivers

ANY_CONFLICTS = -1  # a Keep leaves their number to the solver

# What a driver's literal may stand for in place of a solver literal.
UNKNOWN = -1
ELIMINATED = -2
