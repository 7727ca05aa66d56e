cimport cython

from hwasp.vectors cimport ByteVec, IntVec, LongVec, RealVec

cdef long long UNBOUNDED, LARGEST_NORM
cdef double LARGEST_FLOAT_COST

@cython.final
cdef class Matrix:
    cdef readonly object simplex
    cdef readonly LongVec lowers, uppers, spans, costs, coefficients, row_lowers, row_uppers, norms
    cdef readonly IntVec starts, columns
    cdef IntVec moved, origins, last_uses
    cdef RealVec scales
    cdef readonly long long constant, cost_norm
    cdef double cost_scale
    cdef readonly int solves
    cdef int sent_columns, sent_rows
    cpdef int add_column(self, long long lower, long long upper, long long cost) except -1
    cpdef int add_constant(self, long long cost) except -1
    cpdef int add_term(self, int column, long long coefficient) except -1
    @cython.locals(norm=cython.longlong, largest=cython.longlong, size=cython.longlong)
    cpdef bint end_row(self, long long lower, long long upper, int origin) except -1
    cpdef int set_bounds(self, int column, long long lower, long long upper) except -1
    cpdef int solve(self, int pivots, long long room) except -1
    cdef int send_columns(self) except -1
    cdef int send_bounds(self) except -1
    cdef int send_rows(self) except -1
    cdef int count_idle(self, int age) noexcept
    cdef bint is_idle(self, int row, int age) noexcept
    @cython.locals(row=cython.int)
    cdef int drop_idle(self, int age, IntVec origins) except -1
