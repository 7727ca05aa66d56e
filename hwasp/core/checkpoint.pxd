cimport cython

from hwasp.core.constants cimport BINARY, HEADER, NO_LITERAL, SIZE, TERNARY, WATCH_KINDS
from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.vectors cimport IntVec

@cython.final
cdef class Checkpoint:
    cdef Solver solver
    cdef readonly int variable_count
    cdef int first_new, fixed_count, propagator_count
    cdef long long next_sweep_ticks
    cpdef int roll_back(self, bint may_have_sealed) except -1
    cdef int unplug(self) except -1
    cdef int propagate(self) except -1
    @cython.locals(propagator=Propagator, size=int)
    cdef IntVec unfix(self)
    @cython.locals(first=int)
    cdef int drop_long(self, int clause) except -1
    @cython.locals(lit=int)
    cdef int drop_short(self) except -1
    cdef void filter_short(self, int lit) noexcept
    cdef int drop_variables(self) except -1
