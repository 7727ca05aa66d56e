cimport cython

from hwasp.optimiser.neighbourhoods cimport Neighbourhood
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Orderings:
    cdef Neighbourhood drawn
    cdef readonly IntVec literals
    cdef IntVec ends
    cdef ByteVec is_marked
    cdef int read(self, IntVec edges) except -1
