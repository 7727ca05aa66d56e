cimport cython

from hwasp.core.constants cimport FALSE, TRUE
from hwasp.propagators.inequality cimport Inequality
from hwasp.translate.cnf cimport Cnf
from hwasp.vectors cimport IntVec, LongVec

@cython.final
cdef class Counters:
    cdef Cnf cnf
    cdef LongVec needs
    cdef IntVec starts, nodes, clause
    @cython.locals(term=int, place=int, lit=int, weight=cython.longlong, with_it=int)
    cpdef int write(self, Inequality inequality) except -1
    @cython.locals(term=int, kept=int, spent=int, end=int, remaining=cython.longlong, need=cython.longlong)
    cdef int list_needs(self, Inequality inequality) except -1
    @cython.locals(low=int, high=int, middle=int)
    cdef int node(self, int term, long long need) noexcept
    cdef int add(self, int first, int second, int third) except -1
