cimport cython

from hwasp.core.trail cimport Trail
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Incoming:
    cdef Trail trail
    cdef IntVec literals
    cdef ByteVec marks
    cdef bint read(self, IntVec literals) except -1
    cdef void choose_watch(self, int slot) noexcept
