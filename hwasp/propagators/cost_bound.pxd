from hwasp.core.constants cimport LIST_HEADER, LIST_SIZE, LIST_START, TRUE
from hwasp.core.interfaces cimport Propagator
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.vectors cimport IntVec, LongVec

cdef class CostBound(Propagator):
    cdef Trail trail
    cdef readonly IntVec literals
    cdef IntVec ranks, starts, cursors, paid
    cdef LongVec weights, sums, bounds
    cdef Lists watches
    cdef int seen, condition
    cdef list offsets
    cdef bint propagate(self) except -1
    cdef bint enforce(self) except -1
    cdef void forbid_heavier(self, int rank, long long room) noexcept
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int collect(self, int rank, int before, long long extra, IntVec clause) except -1
    cdef int undo(self) except -1
