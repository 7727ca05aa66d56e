cimport cython

from hwasp.core.constants cimport LIST_HEADER, LIST_SIZE, LIST_START
from hwasp.core.lists cimport Lists
from hwasp.core.trail cimport Trail
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport BY_ROW, EVENT_SIZE, OLD_VALUE, ROW, VALUE, VIEW
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef long long CREEPING_LAPS

@cython.final
cdef class Rows:
    cdef Trail trail
    cdef Bounds bounds
    cdef readonly IntVec literals, starts, views, owners
    cdef readonly LongVec limits, coefficients
    cdef LongVec slacks, spans
    cdef Lists uses, by_literal
    cdef int counted, front, next_cut
    cdef IntVec queue
    cdef ByteVec is_queued
    cdef long long work
    cpdef int add(self, int lit, IntVec views, LongVec coefficients, long long limit) except -1
    cdef int activate(self, int lit) except -1
    cdef int wake(self, int row) except -1
    cdef int count_events(self) except -1
    cdef int undo(self, int first) except -1
    cdef bint propagate_next(self, int reason) except -1
    cdef bint tighten(self, int row, long long slack) except -1
    cdef bint is_violated(self, int row) noexcept
