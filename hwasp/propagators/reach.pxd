cimport cython

from hwasp.core.lists cimport Lists
from hwasp.vectors cimport ByteVec, IntVec

cdef int UNREACHED, ROOT

@cython.final
cdef class Reach:
    cdef Lists edges_at
    cdef IntVec origins, targets, via, reached
    cdef int expanded
    cdef long long effort
    cdef int start(self, int root) except -1
    cdef bint is_complete(self) noexcept
    cdef bint has_reached(self, int node) noexcept
    cdef int expand(self, ByteVec is_active) except -1
    cdef int blame_path(self, int node, IntVec literals, IntVec clause) except -1
