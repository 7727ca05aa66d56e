cimport cython

from hwasp.relaxation.matrix cimport UNBOUNDED, Matrix
from hwasp.vectors cimport LongVec, RealVec

cdef long long ROOM
cdef double FLOAT_ROOM, LARGEST_SCALE, LEAST_DUAL, LARGEST_DUAL

@cython.final
cdef class Certificate:
    cdef Matrix matrix
    cdef RealVec duals
    cdef readonly LongVec reduced
    cdef readonly long long scale, bound
    @cython.locals(factor=cython.double, multiplier=cython.longlong)
    cpdef int derive(self, list duals, bint is_ray) except -1
    @cython.locals(dual=cython.double)
    cdef double read(self, list duals, double cost_scale) except -1
    cdef void subtract(self, int row, long long multiplier) noexcept
    cpdef long long slack(self, long long room) noexcept
    cpdef long long least_cost(self) noexcept
