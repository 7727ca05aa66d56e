cimport cython

from hwasp.core.noise cimport next_noise
from hwasp.core.solver cimport Solver
from hwasp.vectors cimport ByteVec, IntVec, RealVec

cpdef int scatter(Solver solver, IntVec first, bint random_signs, long long noise) except -1

@cython.final
cdef class Habits:
    cdef Solver solver
    cdef RealVec activities
    cdef ByteVec saved, target
    cdef int target_size
    cpdef int put_aside(self) except -1
    cpdef int resume(self) except -1
