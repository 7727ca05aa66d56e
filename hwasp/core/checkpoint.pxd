cimport cython

from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.vectors cimport IntVec

@cython.final
cdef class Checkpoint:
    cdef Solver solver
    cdef readonly int variable_count
    cdef readonly int fixed_count, propagator_count
    @cython.locals(propagator=Propagator, kept=IntVec)
    cpdef int roll_back(self) except -1
