cimport cython

from hwasp.propagators.inequality cimport Inequality
from hwasp.propagators.weights cimport Weights
from hwasp.translate.cnf cimport Cnf
from hwasp.vectors cimport IntVec

cdef int MAX_CLAUSAL_SIZE, MAX_CLAUSES, MAX_COUNTERS, PULSE_MASK

@cython.final
cdef class Aggregates:
    cdef Cnf cnf
    cdef IntVec records, remaining, clause
    cdef Inequality inequality
    cdef readonly bint owes_counters
    cdef int add(self, int lit, int bound, IntVec literals, IntVec weights) except -1
    @cython.locals(bound=cython.longlong)
    cdef int build(self, int record, int direction) except -1
    cpdef int write_clauses(self, bint tiny_too, bint counters_wait, object pulse) except -1
    cpdef int write_counters(self, Cnf cnf) except -1
    cdef long long counter_size(self) noexcept
    cdef int finish(self, bint counters) except -1
    cdef bint write_as_clauses(self, bint tiny_too) except -1
    cdef int enumerate(self, int index, long long slack, int budget, bint writing) except? -1
    @cython.locals(record=int)
    cpdef int rename(self, IntVec literals) except -1
    cpdef int attach(self, Weights weights, object pulse) except -1
