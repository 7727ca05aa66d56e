cimport cython

from hwasp.core.constants cimport CHOSEN_BY_DEFAULT, DEFAULT_CHOICE, NO_LITERAL, RECONSIDER
from hwasp.core.interfaces cimport Heuristic
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.relaxation.bounding cimport Bounding
from hwasp.relaxation.constants cimport PLUNGING, PROVING, SPLITTING
from hwasp.relaxation.relaxation cimport Relaxation
from hwasp.vectors cimport IntVec, RealVec

cdef double FRACTION, LEAST_RISE, LEAST_ACTIVITY

cdef class Branching(Heuristic):
    cdef Solver solver
    cdef Trail trail
    cdef Bounding bounding
    cdef Heuristic driver
    cdef int style
    cdef RealVec rises, counts
    cdef double all_rises, all_counts, distance, value
    cdef int last, level, cursor
    cdef long long conflicts, cursor_stamp, whole_stamp, rounded_stamp
    cdef IntVec thresholds
    cpdef int begin(self, Heuristic driver, int style) except -1
    @cython.locals(lit=cython.int)
    cpdef int choose(self) except -3
    cdef void learn_rise(self, Relaxation relaxation) noexcept
    cdef void note_rise(self, int lit, double rise) noexcept
    cdef double rise(self, int lit) noexcept
    @cython.locals(best=cython.int, score=cython.double, is_wanted=cython.bint)
    cdef int fractional(self, Relaxation relaxation) noexcept
    @cython.locals(found=cython.int, is_true=cython.bint)
    cdef int costly(self, Relaxation relaxation) noexcept
    cdef int whole(self, Relaxation relaxation, int passes) noexcept
    cdef int rounded(self, Relaxation relaxation) except -2
