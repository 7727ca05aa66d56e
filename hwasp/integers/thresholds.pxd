cimport cython

from hwasp.core.constants cimport FALSE, LIST_HEADER, LIST_SIZE, LIST_START, NO_LITERAL, TRUE
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport NO_EVENT, NO_VIEW, OLD_VALUE, VALUE, VIEW
from hwasp.vectors cimport IntVec, LongVec

@cython.final
cdef class Thresholds:
    cdef Solver solver
    cdef Trail trail
    cdef Bounds bounds
    cdef Lists ladders
    cdef readonly IntVec views
    cdef readonly LongVec amounts
    cdef IntVec short
    cpdef int fixed(self, int lit) noexcept
    cpdef int rung_count(self, int variable) noexcept
    cdef int start(self, int variable) noexcept
    cdef int end(self, int variable) noexcept
    cdef int find(self, int variable, long long value) noexcept
    cdef int weakest(self, int view, long long value) noexcept
    cpdef int known(self, int view, long long value) noexcept
    cpdef int literal(self, int view, long long value) except? -2
    cpdef int bind(self, int view, long long value, int lit) except -1
    cdef int insert(self, int view, long long value, int lit) except -1
    cpdef int complete(self, int variable) except -1
    cpdef int equal(self, int variable, long long value) except? -2
    cpdef int add_clause(self, int first, int second, int third) except -1
    cdef int climb(self, int event, int reason) except -1
    cdef int shrink(self) except -1
