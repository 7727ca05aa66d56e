"""Codes that compiled and plain modules of the relaxation share."""

# What a solve ends with. Only an optimum has values, and a failure has no duals either.
OPTIMAL = 0
INFEASIBLE = 1
CUT_OFF = 2
UNFINISHED = 3
FAILED = 4

# The styles of `Branching`.
PROVING = 0
DIVING = 1
PLUNGING = 2
SPLITTING = 3
