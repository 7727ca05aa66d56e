from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.propagators.constants cimport CONDITION_COUNT, MISSING, NO_NODE, NO_SUPPORT
from hwasp.propagators.loop_formula cimport LoopFormula
from hwasp.propagators.reasons cimport StoredReasons
from hwasp.propagators.sources cimport Sources
from hwasp.propagators.supports cimport Supports
from hwasp.vectors cimport IntVec

cdef int VISIT_SHIFT, CLOSING_SHIFT

cdef class Unfounded(Propagator):
    cdef Solver solver
    cdef Trail trail
    cdef Supports supports
    cdef Sources sources
    cdef LoopFormula loop
    cdef StoredReasons reasons
    cdef bint propagate(self) except -1
    cdef int close(self, int first) except -1
    cdef int cut_plain(self, int support) except -1
    cdef int cut_weighted(self, int support) except -1
    cdef bint falsify(self) except -1
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int undo(self) except -1
