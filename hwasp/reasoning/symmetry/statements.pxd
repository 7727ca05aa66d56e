cimport cython

from hwasp.joins.join cimport Join
from hwasp.program.program cimport Program
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.vectors cimport IntVec, LongVec

ctypedef unsigned long long Hash

cdef long long RULE, CHOICE, WEIGHT_RULE, EDGE, LAZY_HEAD, KINDS, HEAD_ROLE
cdef Hash FIRST_FACTOR, SECOND_FACTOR, MASK

cdef Hash mix(Hash value) noexcept

@cython.final
cdef class Statements:
    cdef object pulse
    cdef readonly int size
    cdef readonly bint is_complete
    cdef LongVec kinds, roles
    cdef IntVec ends, atoms
    @cython.locals(bound=cython.longlong)
    cdef int read_rules(self, Program program) except -1
    cdef bint read_lazy_rules(self, Program program) except -1
    cdef int add(self, int atom, long long role) except -1
    cdef int add_literal(self, int literal, long long weight) except -1
    cdef int close(self, long long kind) except -1
    cdef int start(self, int statement) noexcept
    @cython.locals(total=Hash)
    cdef Hash digest(self, int statement, LongVec colours) noexcept
    @cython.locals(digest=Hash, colour=Hash)
    cpdef LongVec refine(self, LongVec colours)
    @cython.locals(total=Hash)
    cpdef Hash fingerprint(self, LongVec colours) noexcept

cdef class Instances(Join):
    cdef Statements statements
    cdef bint found(self) except -1
