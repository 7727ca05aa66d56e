"""The codes of joins."""

# A literal in a table is twice an atom or a variable, plus 1 if negated, as in the solver.
HOLDS = 0
FAILS = 1
OPEN = 2  # any atom that is no fact, where it matters not which

# An instruction is its operation, a result, two operands, and the site to blame if it is undefined.
INSTRUCTION_SIZE = 5
NO_SITE = 0

# Tests, which have no result.
EQUAL = 0
UNEQUAL = 1
LESS = 2
AT_MOST = 3
HAS_FUNCTOR = 4
# Operations on terms. `f(a,b)` is `f` applied to `a`, and that to `b`.
APPLY = 5
ALL_BUT_LAST = 6
LAST = 7
ORDER = 8  # -1, 0 or 1
OR_ELSE = 9  # the first order, unless it is 0
NEGATE = 10
# Operations on numbers, which wrap at 32 bits as gringo's do.
ADD = 11
SUBTRACT = 12
MULTIPLY = 13
DIVIDE = 14
MODULO = 15
POWER = 16
BIT_AND = 17
BIT_OR = 18
BIT_XOR = 19
BIT_NOT = 20
ABSOLUTE = 21
AS_NUMBER = 22
# These two undo each other, so they neither wrap nor round.
SCALE = 23
UNSCALE = 24

NO_KEY = -1
# What a step of a join returns, unless it is the depth at which to go on.
ABORTED = -1
EXHAUSTED = 1000000
