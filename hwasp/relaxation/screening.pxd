cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.solver cimport Solver
from hwasp.relaxation.constraints cimport Constraints
from hwasp.relaxation.problem cimport Problem
from hwasp.vectors cimport RealVec

cdef double OVERSHOOT, TOLERANCE, LEAST_FALL, LEAST_FALL_WITH_COST
cdef int SWEEPS_PER_CHECK, LEAST_CHECKS, TERMS_PER_STEP

@cython.final
cdef class Screening:
    cdef Solver solver
    cdef Problem problem
    cdef Constraints constraints
    cdef RealVec point, freedom
    @cython.locals(before=cython.double, least_fall=cython.double, violation=cython.double, excess=cython.double, checks=cython.int, end=cython.longlong)
    cpdef bint stalls(self, int level, double room, double margin, long long effort) except -1
    cdef void follow_trail(self, int level) noexcept
    cdef inline void move(self, int lit, double change) noexcept
    cdef double lower_cost(self, double room) noexcept
    cdef double sweep(self) noexcept
