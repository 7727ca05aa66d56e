cimport cython

from hwasp.core.constants cimport LIST_HEADER
from hwasp.core.interfaces cimport Propagator
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.propagators.inequality cimport Inequality
from hwasp.vectors cimport IntVec, LongVec

cdef int NONE

cdef class Sums(Propagator):
    cdef Solver solver
    cdef Trail trail
    cdef IntVec literals, starts, cursors, latest, caps, cap_starts, implied_items
    cdef IntVec entry_items, entry_owners, entry_links, entry_caps
    cdef LongVec weights, rooms, entry_sums
    cdef Lists watches
    cdef int seen
    @cython.locals(room=cython.longlong)
    cpdef int add(self, Inequality terms, IntVec caps, LongVec limits) except -1
    cdef bint propagate(self) except -1
    @cython.locals(total=cython.longlong)
    cdef bint note(self, int owner, int item) except -1
    cdef void refute_caps(self, int owner, int entry) noexcept
    cdef void forbid_terms(self, int owner, int entry, long long room) noexcept
    cdef void deny(self, int lit, int entry, int item) noexcept
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int collect(self, int entry, long long surplus, IntVec clause) except -1
    cdef int undo(self) except -1
