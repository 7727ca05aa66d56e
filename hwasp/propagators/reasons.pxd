cimport cython

from hwasp.core.trail cimport Trail
from hwasp.vectors cimport IntVec

@cython.final
cdef class StoredReasons:
    cdef Trail trail
    cdef IntVec literals, starts, trail_sizes
    cdef int store(self, IntVec reason) except -1
    cdef int explain(self, int index, IntVec clause) except -1
    cdef void undo(self) noexcept
