from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.driving.assignment cimport Assignment
from hwasp.driving.constants cimport ELIMINATED
from hwasp.driving.literals cimport as_literal
from hwasp.vectors cimport IntVec

cdef class Changes(Propagator):
    cdef Assignment assignment
    cdef Solver solver
    cdef readonly list eliminated
    cdef IntVec firsts, nexts, followed, stack, positions
    cdef Py_ssize_t seen, taken, assumed
    cdef int follow(self, int lit) except -1
    cdef int collect(self) except -1
    cdef int forget(self) except -1
