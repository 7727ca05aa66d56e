cimport cython

from hwasp.core.lists cimport Lists
from hwasp.propagators.constants cimport (
    CONDITION_COUNT, HEAD, INTERNAL_COUNT, MISSING, NO_NODE, SUPPORT_HEADER,
)
from hwasp.vectors cimport IntVec

@cython.final
cdef class Supports:
    cdef readonly IntVec node_literals
    cdef IntVec records
    cdef Lists of_node, dependents
    cdef readonly dict rivals
    cdef int add_node(self) except -1
    cdef int add(self, int head, IntVec conditions, IntVec internals) except -1
    cdef int add_weighted(self, int head, int bound, IntVec conditions, IntVec internals, IntVec weights) except -1
    cpdef int index(self) except -1
    cdef int index_from(self, int support) except -1
    @cython.locals(support=int, first=int, start=int)
    cpdef int absorb(self, Supports other, IntVec literals) except -1
    cdef int following(self, int support) noexcept
    cdef bint is_weighted(self, int support) noexcept
    cdef int conditions_start(self, int support) noexcept
    cdef int internals_start(self, int support) noexcept
    cdef int internals_end(self, int support) noexcept
