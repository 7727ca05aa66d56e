cimport cython

from hwasp.core.constants cimport SATISFIED
from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.propagators.constants cimport CONDITION_COUNT, MISSING, NO_NODE
from hwasp.propagators.inequality cimport Inequality
from hwasp.propagators.loop_formula cimport LoopFormula
from hwasp.propagators.supports cimport Supports
from hwasp.propagators.weights cimport Weights
from hwasp.vectors cimport IntVec

@cython.final
cdef class SubsetSearch:
    cdef Supports supports
    cdef IntVec nodes, outer_literals, mirror_literals, kept_literals
    cdef Solver tester
    cdef Weights weights
    cdef dict mirrors, kept
    cdef int mirror(self, int lit) except -1
    @cython.locals(clause=IntVec, rivals=IntVec)
    cdef int add_plain(self, int node, int support) except -1
    @cython.locals(inequality=Inequality)
    cdef int add_weighted(self, int node, int support) except -1
    cdef bint find(self, Solver outer, LoopFormula loop) except -1

cdef class Minimality(Propagator):
    cdef Solver solver
    cdef Supports supports
    cdef list searches
    cdef LoopFormula loop
    cdef readonly long long checks
    @cython.locals(search=SubsetSearch)
    cdef bint accepts(self) except -1
    cdef int refuse(self) except -1
