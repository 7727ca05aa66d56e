from hwasp.core.constants cimport FALSE
from hwasp.core.interfaces cimport Propagator
from hwasp.core.trail cimport Trail
from hwasp.propagators.cost_bound cimport CostBound, Limit
from hwasp.propagators.reasons cimport StoredReasons
from hwasp.vectors cimport IntVec

cdef class Caps(Propagator):
    cdef Trail trail
    cdef CostBound bound
    cdef readonly IntVec ceiling, aim
    cdef IntVec premises
    cdef StoredReasons stored
    cdef bint propagate(self) except -1
    cdef bint enforce(self, Limit limit, IntVec thresholds, int rank_count) except -1
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int undo(self) except -1
