cimport cython

from hwasp.core.lists cimport Lists
from hwasp.relaxation.constraints cimport Constraints
from hwasp.vectors cimport IntVec

cdef int MOST_IMPLIED, MOST_LIFTS

@cython.final
cdef class Lifting:
    cdef Constraints constraints
    cdef Lists implied
    cdef IntVec stamps, reached, common, pair
    cdef int stamp
    cdef readonly long long work
    cpdef int run(self, long long work) except -1
    cdef bint is_sum(self, int constraint) noexcept
    cdef int spell_out(self, int constraint) except -1
    cdef int walk(self, int member) except -1
    cdef int keep_implied_by(self, int member) except -1
    cdef int lift(self, int constraint) except -1
