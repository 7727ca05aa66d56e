cdef enum:
    HEAD = 0
    MISSING = 1
    CONDITION_COUNT = 2
    INTERNAL_COUNT = 3
    SUPPORT_HEADER = 4
    NO_NODE = -1
    NO_SUPPORT = -1
