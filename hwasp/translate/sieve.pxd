cimport cython

from hwasp.core.trail cimport Trail
from hwasp.program.constants cimport MAX_INT, RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.vectors cimport ByteVec, IntVec

cdef int UNDERIVED, FIXED_FALSE, DERIVED, FIXED_TRUE, CLOSED, OPEN, MAX_PASSES

@cython.final
cdef class Sieve:
    cdef Program program
    cdef object start
    cdef ByteVec states
    cdef readonly int redefined
    cdef readonly set open_heads
    cdef bint has_changed
    cdef RuleCursor rules(self)
    cdef WeightRuleCursor weight_rules(self)
    @cython.locals(missing=cython.longlong)
    cdef int derive(self) except -1
    cdef int reach(self, int atom) except -1
    cdef bint may_hold(self, int literal) noexcept
    cdef bint is_alive(self, RuleCursor rule) noexcept
    cpdef bint is_violated(self) except -1
    cdef bint holds(self, int literal) noexcept
    cdef bint redefines(self, RuleCursor rule) noexcept
    @cython.locals(write=int, place=int, start=int, is_kept=bint)
    cpdef int drop(self, bint dead_too, IntVec places) except -1
