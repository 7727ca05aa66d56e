cimport cython

from hwasp.core.constants cimport FALSE
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Speakers:
    cdef ByteVec eliminated
    cdef readonly int variable_count
    cdef IntVec parents
    cdef void merge(self, int first, int second) noexcept
    cpdef int of(self, int lit) noexcept
    cpdef bint is_searched(self, int variable) noexcept
