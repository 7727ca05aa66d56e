cimport cython

from hwasp.core.budget cimport Budget
from hwasp.core.constants cimport ASSUMPTION_FAILED, TRUE
from hwasp.core.solver cimport Solver
from hwasp.optimiser.charges cimport Charges
from hwasp.vectors cimport IntVec

cdef int MAX_TRIMS, TRIAL_CONFLICTS, GATHERING_LITERALS, POLISHING_SHARE

@cython.final
cdef class CoreFinder:
    cdef Solver solver
    cdef Charges charges
    cdef int base, mode
    cdef Budget budget
    cdef IntVec core, found, gathered, culprits, trial, pending
    cdef long long credit
    cdef readonly int blamed_level
    @cython.locals(result=int)
    cpdef int find(self, long long threshold, Budget budget) except -1
    cdef bint extract(self, IntVec core) except -1
    cdef int gather(self) except -1
    cdef int settle(self) except -1
    @cython.locals(refuted=bint)
    cdef bint refutes(self, IntVec literals, int conflicts) except -1
    cdef int trim(self) except -1
    cdef int minimise(self) except -1
    cpdef bint relax(self) except -1
