cimport cython
from libc.stdint cimport int64_t

from hwasp.joins.constants cimport (
    ABSOLUTE, ADD, ALL_BUT_LAST, APPLY, AS_NUMBER, BIT_AND, BIT_NOT, BIT_OR, BIT_XOR, DIVIDE, LAST,
    MULTIPLY, NEGATE, OR_ELSE, ORDER, POWER, SCALE, SUBTRACT, UNSCALE,
)
from hwasp.joins.keys cimport Keys
from hwasp.vectors cimport IntVec, LongVec

cdef long long FIRST_NODE, LOW_32_BITS, UNDEFINED

cdef long long wrapped(long long number) noexcept
cpdef bint is_number(long long value) noexcept
@cython.locals(size=cython.longlong)
cdef long long quotient(long long left, long long right) noexcept
@cython.locals(result=cython.longlong)
cdef long long power(long long base, long long exponent) noexcept
cdef long long arithmetic(int operation, long long left, long long right) noexcept

@cython.final
cdef class Terms:
    cdef list functors
    cdef dict functor_numbers
    cdef Keys nodes
    cdef IntVec node_functors, ranks
    cdef LongVec pair
    cdef int64_t node(self, long long applied, long long argument) except -1
    cdef int number_of(self, long long value) noexcept
    cdef long long part(self, long long value, int side) noexcept
    cdef bint has_functor(self, long long value, long long functor) noexcept
    cdef int order(self, long long left, long long right) except -2
    cdef int rank_functors(self) except -1
    cdef int64_t negated(self, long long value) except? -1
    cdef int64_t calculate(self, int operation, long long left, long long right) except? -1
