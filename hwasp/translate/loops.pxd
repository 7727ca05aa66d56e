cimport cython

from hwasp.propagators.constants cimport NO_NODE
from hwasp.propagators.supports cimport Supports
from hwasp.translate.cnf cimport Cnf
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.translate.survey cimport Survey
from hwasp.vectors cimport ByteVec, IntVec

cdef int MAX_REPEATED

@cython.final
cdef class Loops:
    cdef Cnf cnf
    cdef readonly Supports supports
    cdef IntVec components, nodes, node_components, conditions, internals, weights
    cdef IntVec chain
    cdef ByteVec is_copy
    cdef set head_cycles
    cdef dict body_nodes
    cdef long long body_rule
    cdef int add_node(self, int component) except -1
    cdef int find_node(self, int atom, IntVec originals) except -1
    cdef bint needs_supports(self, int atom) noexcept
    cdef int internal_node(self, int literal, int component) noexcept
    cdef int collect_internals(self, RuleCursor rule, int component) except -1
    cdef int add(self, int atom, RuleCursor rule, IntVec conditions) except -1
    cdef int add_conditional(self, int atom, RuleCursor rule, int condition, int body) except -1
    cdef int body_node(self, RuleCursor rule, int component, int body) except -1
    @cython.locals(rivals=IntVec)
    cdef int add_head_cycle(self, IntVec atoms, RuleCursor rule, int condition, int body) except -1
    cdef int add_weighted(self, WeightRuleCursor rule, IntVec literals) except -1
    cdef int finish(self, IntVec atom_literals) except -1
