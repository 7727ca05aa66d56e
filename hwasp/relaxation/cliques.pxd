cimport cython

from hwasp.core.lists cimport Lists
from hwasp.core.sorting cimport pack, sort_keys, unpack
from hwasp.relaxation.constraints cimport Constraints
from hwasp.vectors cimport ByteVec, IntVec, LongVec, RealVec

cdef double LEAST_VIOLATION, NEARLY_ZERO, RANKS

@cython.final
cdef class Cliques:
    cdef Constraints constraints
    cdef IntVec members, starts, origins, votes, group, candidates, stamps
    cdef Lists of_literal, grown_of
    cdef ByteVec is_taken
    cdef LongVec keys
    cdef readonly long long work
    cdef int collect(self, int constraint) except -1
    cpdef int grow_all(self, long long work, object pulse) except -1
    cdef int grow(self, int clique) except -1
    cdef int grow_from(self, int clique, bint is_whole) except -1
    cdef bint is_covered(self, int first, int second) noexcept
    cdef int join(self, int lit, int skipped) except -1
    cdef int join_candidates(self) except -1
    cdef int separate(self, RealVec point, long long work) except -1
    cdef long long key(self, RealVec point, int lit) noexcept
    cdef int separate_from(self, RealVec point, int seed) except -1
