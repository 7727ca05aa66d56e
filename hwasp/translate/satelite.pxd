cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.sorting cimport pack, sort_keys, unpack
from hwasp.translate.cnf cimport Cnf
from hwasp.translate.occurrences cimport Occurrences
from hwasp.translate.translation cimport Translation
from hwasp.vectors cimport IntVec, LongVec

cdef int MAX_RESOLVENT, MAX_PAIRS, MAX_SCAN, PULSE_STEPS

@cython.final
cdef class SatElite:
    cdef Cnf cnf
    cdef Occurrences clauses
    cdef Translation translation
    cdef IntVec resolvents, candidates
    cdef long long budget, next_pulse
    cdef object pulse
    cpdef int run(self) except -1
    cdef bint working(self) except -1
    cdef int subsume_fresh(self) except -1
    @cython.locals(rarest=cython.int)
    cdef int subsume_with(self, int clause) except -1
    @cython.locals(opposed=cython.int)
    cdef int compare(self, int size, int other) except -1
    @cython.locals(order=LongVec)
    cdef bint eliminate_touched(self) except -1
    @cython.locals(count=cython.longlong)
    cdef long long pairs(self, int variable) noexcept
    @cython.locals(allowed=cython.int)
    cdef bint resolve_all(self, int lit) except -1
    cdef int resolve(self, int lit, int first, int second) except -1
    cdef int eliminate(self, int lit) except -1
