cimport cython

from hwasp.core.sorting cimport pack, sort_keys, unpack
from hwasp.relaxation.constraints cimport Constraints
from hwasp.vectors cimport IntVec, LongVec, RealVec

cdef double LEAST_VIOLATION, NEARLY_ZERO, RANKS
cdef int LARGEST_TOTAL, UNSEEN, GIVEN

@cython.final
cdef class Covers:
    cdef Constraints constraints
    cdef LongVec keys, lightest
    cdef IntVec counts
    cdef int start, most
    cdef long long room, work
    cdef long long weight(self, int place) noexcept
    cdef double missing(self, int place, RealVec point) noexcept
    @cython.locals(total=cython.longlong)
    cpdef int separate(self, int constraint, RealVec point) except -1
    @cython.locals(taken=cython.int, excess=cython.longlong)
    cdef bint choose(self, int constraint, RealVec point) except -1
    @cython.locals(count=cython.int)
    cdef bint lift_all(self, RealVec point) except -1
    cdef int lift(self, int place) except -1
    @cython.locals(count=cython.int)
    cdef int reach(self, long long room) noexcept
    @cython.locals(total=cython.Py_ssize_t, weight=cython.longlong)
    cdef int admit(self, int place, int count) except -1
