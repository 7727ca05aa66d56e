cimport cython

from hwasp.core.constants cimport FALSE
from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.propagators.inequality cimport Inequality
from hwasp.vectors cimport IntVec, LongVec

cdef int NO_TERM

@cython.final
cdef class Limit:
    cdef LongVec rooms
    cdef readonly int condition
    cdef int apart

cdef class CostBound(Propagator):
    cdef Solver solver
    cdef Trail trail
    cdef readonly IntVec literals, starts
    cdef readonly LongVec weights
    cdef readonly list offsets
    cdef IntVec ranks, first_terms, next_terms, paid_ends, paid_terms, paid_positions
    cdef IntVec cursors, history
    cdef LongVec sums, paid_sums
    cdef readonly Limit ceiling, aim
    cdef public int waking_level
    cdef int seen
    cpdef int clear(self) except -1
    cpdef int add_rank(self, Inequality terms) except -1
    cdef int tally(self) except -1
    cdef bint propagate(self) except -1
    cdef bint enforce(self, Limit limit, int which, int rank_count) except -1
    cdef int forbid_heavier(self, int which, int rank, long long room) except -1
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    @cython.locals(room=cython.longlong, surplus=cython.longlong)
    cdef int collect(self, Limit limit, int rank, int before, long long extra, IntVec clause) except -1
    cdef int undo(self) except -1
