cimport cython

from hwasp.program.program cimport Program
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.vectors cimport ByteVec

cdef int WANTED_TRUE, WANTED_FALSE, MAX_SWEEPS

@cython.final
cdef class Demand:
    cdef ByteVec wishes
    cdef bint changed
    @cython.locals(wish=cython.int)
    cdef int sweep(self, Program program, object pulse) except -1
    cdef void pass_on(self, int wish, int literal) noexcept
    cdef bint may_be_wanted(self, int atom) noexcept
