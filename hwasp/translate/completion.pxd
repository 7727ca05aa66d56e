cimport cython

from hwasp.core.constants cimport FALSE, NO_LITERAL, TRUE
from hwasp.core.lists cimport Lists
from hwasp.program.program cimport Program
from hwasp.translate.aggregates cimport Aggregates
from hwasp.translate.components cimport find_components
from hwasp.translate.conjunctions cimport Conjunctions
from hwasp.translate.cnf cimport Cnf
from hwasp.translate.loops cimport Loops
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.translate.survey cimport Survey
from hwasp.vectors cimport ByteVec, IntVec

cdef int LONG_DISJUNCTION, PULSE_MASK

@cython.final
cdef class Completion:
    cdef readonly Cnf cnf
    cdef readonly Aggregates aggregates
    cdef readonly Loops loops
    cdef readonly IntVec atom_literals
    cdef Survey survey
    cdef Conjunctions conjunctions
    cdef Lists supporting
    cdef IntVec body, heads, weights, scratch, none_after, head_counts
    cdef ByteVec is_frozen, is_head
    cdef bint merging
    cdef set met_heads
    cdef dict failed_bodies
    cdef int literal(self, int literal) except -1
    cdef int read_body(self, RuleCursor rule) except -1
    cdef bint is_constraint(self, RuleCursor rule) noexcept
    cdef int add_implication(self, int head) except -1
    cdef int add_rule(self, RuleCursor rule) except -1
    cdef int add_choice(self, RuleCursor rule) except -1
    cdef int add_disjunction(self, RuleCursor rule) except -1
    cdef int require_a_head(self, int body) except -1
    cdef bint postpone(self, int body) except -1
    cdef int add_postponed(self, RuleCursor no_rule) except -1
    cdef int both(self, int first, int second) except -1
    cdef int shift(self, RuleCursor rule, int body) except -1
    @cython.locals(members=IntVec)
    cdef int add_head_cycles(self, RuleCursor rule, int body) except -1
    cdef int add_weight_rule(self, WeightRuleCursor rule) except -1
    cdef int candidate(self, int atom) noexcept
    cdef int derive(self, int atom, int body) except -1
    cdef int require_support(self, int atom) except -1
