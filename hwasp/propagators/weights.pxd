from hwasp.core.constants cimport LIST_HEADER, LIST_SIZE, LIST_START
from hwasp.core.interfaces cimport Propagator
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.propagators.inequality cimport Inequality
from hwasp.vectors cimport IntVec, LongVec

cdef int NO_ENTRY

cdef class Weights(Propagator):
    cdef Solver solver
    cdef Trail trail
    cdef IntVec literals, starts, cursors, latest, implied_terms
    cdef IntVec entry_terms, entry_owners, entry_links
    cdef LongVec weights, slacks, entry_slacks
    cdef Lists watches
    cdef int seen
    cdef readonly int count
    cpdef int add(self, Inequality inequality) except -1
    cdef int store(self, Inequality inequality) except -1
    cdef bint propagate(self) except -1
    cdef bint lose(self, int owner, int term) except -1
    cdef void imply(self, int owner) noexcept
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int collect(self, int entry, long long surplus, IntVec clause) except -1
    cdef int undo(self) except -1
