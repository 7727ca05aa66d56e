cimport cython

from hwasp.core.analysis cimport Analysis
from hwasp.core.clauses cimport Clauses
from hwasp.core.constants cimport (
    DECIDED, GLUE, HEADER, NO_CLAUSE, ONE_USE, SIZE, USES, VIVIFIED,
)
from hwasp.core.sorting cimport pack, sort_keys, unpack
from hwasp.core.trail cimport Trail
from hwasp.vectors cimport IntVec, LongVec

cdef int MAX_GLUE, EFFORT_DIVISOR, MOST_USES

@cython.final
cdef class Vivification:
    cdef Trail trail
    cdef Clauses clauses
    cdef Analysis analysis
    cdef LongVec candidates, keys
    cdef IntVec counts, shorter, culprit
    cdef long long last_ticks
    cdef readonly long long shortened
    cdef bint run(self, object pulse) except -1
    cdef int select(self) except -1
    cdef bint refute(self, int clause) except -1
    cdef int replace(self, int clause) except -1
