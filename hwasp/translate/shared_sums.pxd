cimport cython

from hwasp.core.solver cimport Solver
from hwasp.propagators.inequality cimport Inequality
from hwasp.propagators.sums cimport Sums
from hwasp.translate.aggregates cimport Aggregates
from hwasp.vectors cimport IntVec, LongVec

cdef int LEAST_TERMS, LEAST_BOUNDS

@cython.final
cdef class SharedSums:
    cdef Aggregates aggregates
    cdef list families
    cdef dict group(self)
    cdef list chain(self, list starts, set repeats)
    @cython.locals(terms=IntVec)
    cdef int take(self, Py_ssize_t start, list bounds) except -1
    cdef int drop_taken(self, set taken) except -1
    @cython.locals(terms=IntVec, sums=Sums, total=Inequality, size=int, side=int)
    cpdef int attach(self, Solver solver) except -1
