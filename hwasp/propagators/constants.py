"""The layout of a support.

The header is followed by the conditions and then by the internal nodes. A weighted support has one
internal node (or NO_NODE) for each condition, and then one weight for each.
"""

HEAD = 0
MISSING = 1  # how many internal nodes have no source; in a weighted support, minus its bound
CONDITION_COUNT = 2
INTERNAL_COUNT = 3
SUPPORT_HEADER = 4

NO_NODE = -1
NO_SUPPORT = -1
