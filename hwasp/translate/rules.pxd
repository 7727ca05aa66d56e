cimport cython

from hwasp.program.constants cimport CHOICE, RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.vectors cimport IntVec

cdef int PULSE_MASK

@cython.final
cdef class RuleCursor:
    cdef IntVec data
    cdef object pulse
    cdef bint is_choice
    cdef int head_start, body_start, end, head_size, body_size
    cdef long long count
    cdef bint advance(self) except -1
    cdef bint is_normal(self) noexcept

@cython.final
cdef class WeightRuleCursor:
    cdef IntVec data
    cdef int head, bound, body_start, end
    cdef bint advance(self) noexcept
