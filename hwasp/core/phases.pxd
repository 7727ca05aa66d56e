cimport cython

from hwasp.core.trail cimport Trail
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Phases:
    cdef Trail trail
    cdef readonly ByteVec forced, guide, initial, saved
    cdef ByteVec target, best
    cdef int target_size, best_size
    cdef long long rephases
    cdef readonly bint targeting, repeating, guided
    cdef int grow(self, int variable_count) except -1
    cpdef int literal(self, int variable) noexcept
    cpdef void prefer(self, int lit) noexcept
    cdef void shrink(self, int variable_count) noexcept
    cpdef void force(self, int variable, int phase) noexcept
    cdef void repeat(self) noexcept
    cpdef void forget(self) noexcept
    cpdef void unguide(self) noexcept
    cpdef int follow(self, ByteVec values) except -1
    cpdef int guide_away_from(self, IntVec literals) except -1
    cdef void save(self, int start) noexcept
    cdef void fill_saved(self) noexcept
    cdef void record(self, ByteVec phases, int start, int end) noexcept
    cdef void note_consistent(self, int size) noexcept
    cdef bint rephase(self) noexcept
