cimport cython

from hwasp.core.budget cimport Budget
from hwasp.core.constants cimport FALSE, SATISFIED, TRUE
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.propagators.constants cimport CONDITION_COUNT, MISSING, NO_NODE
from hwasp.propagators.inequality cimport Inequality
from hwasp.propagators.loop_formula cimport LoopFormula
from hwasp.propagators.supports cimport Supports
from hwasp.propagators.weights cimport Weights
from hwasp.vectors cimport IntVec

cdef int PREFIX_CONFLICTS, STREAK_PER_LEVEL

@cython.final
cdef class SubsetSearch:
    cdef Supports supports
    cdef Trail outer
    cdef Solver payer, tester
    cdef Weights weights
    cdef IntVec nodes, outer_literals, mirror_literals, exactness, kept_literals, holds_literals
    cdef IntVec components, dropped_literals, head_literals
    cdef dict mirrors, kept
    cdef int prefix, streak
    cdef int mirror(self, int lit, bint exact) except -1
    cdef int add_node(self, int node) except -1
    cdef int add_determined(self, int kept, int support) except -1
    @cython.locals(literals=IntVec)
    cdef IntVec premises(self, int support)
    @cython.locals(clause=IntVec, rivals=IntVec)
    cdef int add_plain(self, int node, int holds, int support) except -1
    @cython.locals(inequality=Inequality)
    cdef int add_weighted(self, int node, int support) except -1
    cdef bint find(self, LoopFormula loop) except -1
    cdef bint has_heads_assigned(self) noexcept
    cdef bint find_early(self, LoopFormula loop) except -1
    cdef int read_set(self, LoopFormula loop) except -1
    cdef bint test(self, int level) except -1
