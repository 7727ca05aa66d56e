cimport cython

from hwasp.core.constants cimport FALSE, NO_LITERAL
from hwasp.core.lists cimport Lists
from hwasp.core.trail cimport Trail
from hwasp.program.constants cimport CHOICE, RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.propagators.cost_bound cimport CostBound
from hwasp.propagators.inequality cimport Inequality
from hwasp.relaxation.constraints cimport Constraints
from hwasp.relaxation.definitions cimport NO_LADDER, Definitions
from hwasp.relaxation.problem cimport Problem
from hwasp.relaxation.speakers cimport Speakers
from hwasp.translate.rules cimport RuleCursor
from hwasp.vectors cimport ByteVec, IntVec

cdef int MAX_SHIFTED_HEADS, PULSE_MASK
cdef long long LARGEST_COST_ROW, LARGEST_COST

@cython.final
cdef class Reading:
    cdef Definitions definitions
    cdef Program program
    cdef readonly Speakers speakers
    cdef Lists rules_of
    cdef readonly Problem problem
    cdef Constraints constraints
    cdef Inequality terms
    cdef object pulse
    cdef IntVec demands, body, live, supports
    cdef ByteVec is_demanded, has_ladder_row
    cdef int literal(self, int literal) noexcept
    cpdef int take_as_given(self, Trail trail, int level) except -1
    cpdef int demand(self, int lit) except -1
    cpdef int demand_costs(self, CostBound costs, int rank) except -1
    cpdef int add_cost(self, int lit, long long weight) except -1
    @cython.locals(total=cython.longlong)
    cdef long long total_of(self, CostBound costs, int rank) noexcept
    cdef int limit_cost(self, CostBound costs, int rank, long long room) except -1
    cpdef bint read(self, long long most_terms) except -1
    cdef bint denies_its_head(self, RuleCursor rule) noexcept
    cpdef int write(self, int own) except -1
    cdef int define(self, int lit) except -1
    cdef int forbid_bodies(self, int atom, int head) except -1
    cdef int write_rule(self, int rule, int own) except -1
    @cython.locals(bound=cython.longlong)
    cdef int write_sum(self, int rule, int head, int is_missed) except -1
    @cython.locals(total=cython.longlong, below=cython.longlong, bound=cython.longlong)
    cdef int write_ladder(self, int ladder, int is_missed) except -1
    cdef int require_support(self, int atom, int head) except -1
    cdef bint lacks_support(self, int atom) except -1
    cdef int require_a_body(self, int atom, int head) except -1
    cdef int require_body(self, int rule, int atom, int lit) except -1
    @cython.locals(lit=cython.int)
    cdef bint read_body(self, int rule, int atom) except -1
