cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.solver cimport Solver
from hwasp.propagators.cost_bound cimport CostBound
from hwasp.propagators.inequality cimport Inequality
from hwasp.optimiser.exclusions cimport Exclusions
from hwasp.optimiser.totalizers cimport Totalizers
from hwasp.vectors cimport ByteVec, IntVec, LongVec

@cython.final
cdef class Charges:
    cdef Solver solver
    cdef int condition
    cdef Totalizers totalizers
    cdef LongVec amounts, waiting_weights
    cdef IntVec terms, waiting, members, fresh
    cdef ByteVec is_listed
    cdef readonly long long lower, core_count
    cdef int add(self, int lit, long long amount) except -1
    cdef long long take(self, IntVec literals) noexcept
    @cython.locals(exclusions=Exclusions, weight=cython.longlong, everyone=int)
    cpdef list charge_exclusions(self, long long effort)
    cdef bint charge_core(self, IntVec core) except -1
    cpdef bint relax(self) except -1
    cdef int tidy(self) except -1
    @cython.locals(heaviest=cython.longlong)
    cpdef long long heaviest_below(self, long long amount) noexcept
    @cython.locals(terms=Inequality)
    cpdef int write(self, CostBound bound) except -1
    cpdef int forbid_above(self, long long room) except -1
