cimport cython

from hwasp.core.constants cimport ASSUMED
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.core.sorting cimport pack, sort_keys, unpack
from hwasp.vectors cimport IntVec, LongVec

cdef int MAX_PAIRS

@cython.final
cdef class Exclusions:
    cdef Solver solver
    cdef LongVec charges, seeds
    cdef Lists forced
    cdef IntVec votes
    cdef int probe_all(self, IntVec terms, long long effort) except -1
    cdef int probe(self, int lit) except -1
    cdef bint next_group(self, IntVec group) except -1
    cdef void vote(self, int lit, int change) noexcept
