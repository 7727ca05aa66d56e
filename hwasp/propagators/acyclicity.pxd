from hwasp.core.interfaces cimport Propagator
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.propagators.reach cimport Reach
from hwasp.propagators.reasons cimport StoredReasons
from hwasp.vectors cimport ByteVec, IntVec

cdef int BULK, CREDIT, PULSE_MASK

cdef class Acyclicity(Propagator):
    cdef Solver solver
    cdef Trail trail
    cdef IntVec tails, heads, literals, active, cycle
    cdef ByteVec is_active
    cdef Lists watches
    cdef Reach forward, backward
    cdef StoredReasons reasons
    cdef int seen, node_count, broken_pulses
    cdef long long credit, full_credit
    cdef bint propagate(self) except -1
    cdef int roll_back(self) except -1
    cdef bint is_acyclic(self) except -1
    cdef bint check(self, int edge) except -1
    cdef int search_both_ways(self, int edge) except -1
    cdef bint fail(self, int edge, Reach search, int end) except -1
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int undo(self) except -1
