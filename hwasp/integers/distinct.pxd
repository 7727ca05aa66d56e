cimport cython

from hwasp.core.lists cimport Lists
from hwasp.core.trail cimport Trail
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport EVENT_SIZE, VIEW, ZERO
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef int NO_TERM

@cython.final
cdef class Distinct:
    cdef Trail trail
    cdef Bounds bounds
    cdef IntVec starts, literals, views, queue, holders
    cdef LongVec offsets, taken
    cdef Lists uses, by_literal
    cdef ByteVec is_queued
    cdef int counted
    cdef long long work
    cpdef int add(self, IntVec literals, IntVec views, LongVec offsets) except -1
    cdef int activate(self, int lit) except -1
    cdef int wake(self, int group) except -1
    cdef bint propagate(self) except -1
    cdef bint enforce(self, int group) except -1
    cdef bint step(self, int term, int side, int holder) except -1
    cdef int clashing_variable(self) except? -2
    cdef bint counts(self, int term) noexcept
    cdef bint is_fixed(self, int term) noexcept
    cdef long long end_of(self, int term, int side) noexcept
    cdef int clear_table(self, int group) except -1
    cdef int slot(self, long long value) noexcept
    cdef int take(self, int term, long long value) noexcept
