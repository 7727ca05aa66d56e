"""Codes in the arrays of a `Program`."""

DISJUNCTION = 0
CHOICE = 1
RULE_HEADER = 3
WEIGHT_RULE_HEADER = 3

# The condition that always holds.
ALWAYS = 0

# `#heuristic` modifiers, numbered as in aspif.
MODIFY_LEVEL = 0
MODIFY_SIGN = 1
MODIFY_FACTOR = 2
MODIFY_INIT = 3
MODIFY_TRUE = 4
MODIFY_FALSE = 5

# The values of an external atom, numbered as in aspif.
EXTERNAL_FREE = 0
EXTERNAL_TRUE = 1
EXTERNAL_FALSE = 2
EXTERNAL_RELEASE = 3

# Limits of ground input: atom numbers, counts of literals, and weights.
MAX_ATOM = 268435455
MAX_INT = 2147483647
MIN_INT = -2147483648

# The statement types of aspif.
END = 0
RULE = 1
MINIMIZE = 2
PROJECT = 3
OUTPUT = 4
EXTERNAL = 5
ASSUME = 6
HEURISTIC = 7
EDGE = 8
THEORY = 9
COMMENT = 10

# The types of its theory statements.
THEORY_NUMBER = 0
THEORY_SYMBOL = 1
THEORY_COMPOUND = 2
THEORY_ELEMENT = 4
THEORY_ATOM = 5
THEORY_GUARDED_ATOM = 6

# How a process of ours exits when it runs out of memory.
OUT_OF_MEMORY = 33
