cimport cython

from hwasp.core.lists cimport Lists
from hwasp.core.trail cimport Trail
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport ZERO
from hwasp.vectors cimport ByteVec, IntVec, LongVec

@cython.final
cdef class LeastValues:
    cdef Trail trail
    cdef Bounds bounds
    cdef readonly LongVec edges
    cdef IntVec leaders
    cdef Lists leaving
    cdef int indexed
    cdef LongVec values
    cdef ByteVec is_used
    cpdef int add(self, int lit, int source, int target, long long weight) except -1
    cdef int leader(self, int variable) noexcept
    cdef int node(self, int variable, int other) noexcept
    cpdef int drop_from(self, int size) except -1
    cdef int index(self) except -1
    cdef long long key_of(self, int node) noexcept
    cpdef int solve(self) except -1
