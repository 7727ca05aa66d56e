cimport cython

from hwasp.core.solver cimport Solver
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Goals:
    cdef Solver solver
    cdef bint brave
    cdef IntVec wanted
    cdef ByteVec is_seen
    cdef readonly IntVec open
    cpdef list take_answer(self)
    cpdef int prefer_open(self) except -1
