cimport cython

from hwasp.core.constants cimport FALSE, TRUE
from hwasp.propagators.inequality cimport Inequality
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef int NO_CONSTRAINT, MAX_SWEEPS

cdef long long common_divisor(long long first, long long second) noexcept

@cython.final
cdef class Constraints:
    cdef readonly ByteVec values, is_dropped
    cdef readonly IntVec fixed, literals, starts
    cdef readonly LongVec weights, bounds, slacks
    cdef readonly Inequality terms
    cdef readonly bint is_refuted
    cpdef int add_variable(self) except -1
    cdef int fix(self, int lit) except -1
    cpdef int add(self) except -2
    cdef int store(self) except -2
    cdef int add_clique(self, IntVec members) except -2
    cdef int size(self, int constraint) noexcept
    cdef bint is_clique(self, int constraint) noexcept
    cdef bint is_clause(self, int constraint) noexcept
    cpdef int simplify(self) except -1
    cdef int add_terms(self, int start, int end) except -1
    cdef bint has_fixed(self, int constraint) noexcept
