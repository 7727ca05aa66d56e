cimport cython

from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.propagators.loop_formula cimport LoopFormula
from hwasp.propagators.subsets cimport SubsetSearch
from hwasp.propagators.supports cimport Supports

cdef int PULSE_MASK
cdef double LEAST_WAIT, MOST_WAIT, WAIT_GROWTH, WAIT_DIVISOR

cdef class Minimality(Propagator):
    cdef Solver solver
    cdef Supports supports
    cdef list groups, searches
    cdef Py_ssize_t turn
    cdef LoopFormula loop
    cdef double wait
    cdef long long next_effort
    @cython.locals(search=SubsetSearch)
    cdef bint propagate(self) except -1
    @cython.locals(search=SubsetSearch)
    cdef bint accepts(self) except -1
    cdef int refuse(self) except -1
