cimport cython

from hwasp.core.constants cimport LIST_HEADER, LIST_SIZE, LIST_START, TRUE
from hwasp.core.lists cimport Lists
from hwasp.core.trail cimport Trail
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport CAUSE, EVENT_SIZE, NO_EVENT, PARENT, VIEW
from hwasp.vectors cimport IntVec, LongVec

cdef long long VAST, MOST_CREDIT

@cython.final
cdef class Differences:
    cdef Trail trail
    cdef Bounds bounds
    cdef readonly IntVec edges
    cdef Lists leaving, by_literal
    cdef long long work, credit, stamp
    cdef IntVec stack, finished, met
    cdef LongVec stamps
    cpdef int add(self, int lit, int source, int target, long long weight) except -1
    cdef bint introduce(self, int edge, int reason) except -1
    cdef bint activate(self, int lit) except -1
    cdef bint cross(self, int edge) except -1
    cdef bint spread(self, int event, int reason) except -1
    cdef bint sweep(self, int first, int reason) except -1
    cdef int enter(self, int view) except -1
    cdef int descend(self) except -1
    cdef bint is_acyclic(self, int event) except -1
    cdef int grow(self) except -1
