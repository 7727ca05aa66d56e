cimport cython

from hwasp.core.solver cimport Solver
from hwasp.vectors cimport ByteVec, RealVec

@cython.final
cdef class Habits:
    cdef Solver solver
    cdef RealVec activities
    cdef ByteVec saved, target
    cdef int target_size
    cpdef int put_aside(self) except -1
    cpdef int resume(self) except -1
