cimport cython

from hwasp.joins.join cimport Join
from hwasp.program.program cimport Program
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.vectors cimport ByteVec, IntVec, LongVec

ctypedef unsigned long long Hash

cdef long long RULE, CHOICE, WEIGHT_RULE, EDGE, LAZY_HEAD, COST, THING, HEAD_ROLE, TAIL_ROLE
cdef long long LOW_HALF
cdef Hash FIRST_FACTOR, SECOND_FACTOR, MASK

cdef Hash mix(Hash value) noexcept
cpdef Hash joined(Hash kind, long long number) noexcept

@cython.final
cdef class Statements:
    cdef readonly object pulse
    cdef readonly int size
    cdef readonly bint is_complete
    cdef readonly ByteVec is_chosen, is_negated
    cdef LongVec kinds, roles
    cdef IntVec ends, members
    cdef int read_rules(self, Program program) except -1
    cdef int read_edges(self, IntVec edges) except -1
    cpdef int read_costs(self, LongVec minimize) except -1
    cdef bint read_lazy_rules(self, Program program) except -1
    cpdef int add_thing(self, long long sort) except -1
    cpdef int add(self, int member, long long role) except -1
    cpdef int add_literal(self, int literal, long long weight) except -1
    cpdef int close(self, long long kind) except -1
    cdef int start(self, int statement) noexcept
    @cython.locals(total=Hash)
    cdef Hash digest(self, int statement, IntVec images) noexcept
    @cython.locals(total=Hash)
    cdef Hash fingerprint(self, IntVec statements, IntVec images) noexcept

cdef class Instances(Join):
    cdef Statements statements
    cdef bint found(self) except -1
