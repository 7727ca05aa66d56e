from hwasp.core.constants cimport DECIDED
from hwasp.core.interfaces cimport Propagator
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.program.constants cimport (
    MODIFY_FACTOR, MODIFY_FALSE, MODIFY_INIT, MODIFY_LEVEL, MODIFY_SIGN, MODIFY_TRUE,
)
from hwasp.vectors cimport ByteVec, IntVec

cdef int NO_WISH

cdef class Preferences(Propagator):
    cdef Solver solver
    cdef IntVec slots, biases, priorities, conditions, winners, applied, displaced
    cdef Lists watches
    cdef int seen
    cdef long long first_choice
    cdef readonly ByteVec decided
    cpdef int add(self, int modifier, int lit, int bias, int priority, int condition) except -1
    cdef bint propagate(self) except -1
    cdef int grant(self, int wish) except -1
    cdef int install(self, int slot, int wish) except -1
    cdef bint is_modified(self, int variable) noexcept
    cdef int undo(self) except -1
