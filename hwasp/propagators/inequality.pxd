cimport cython

from hwasp.core.sorting cimport sort_keys
from hwasp.vectors cimport ByteVec, IntVec, LongVec

@cython.final
cdef class Inequality:
    cdef readonly IntVec literals
    cdef readonly LongVec weights
    cdef readonly long long bound, total
    cdef LongVec coefficients, keys
    cdef IntVec mentioned
    cpdef int start(self, long long bound) except -1
    cpdef int add(self, int lit, long long weight) except -1
    cpdef int normalise(self, ByteVec values) except -1
    cdef int merge(self, ByteVec values) except -1
    cdef int sort_terms(self) except -1
    cpdef bint is_clause(self) noexcept
