cimport cython

from hwasp.core.constants cimport TRUE
from hwasp.core.trail cimport Trail
from hwasp.program.constants cimport ALWAYS
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Translation:
    cdef readonly IntVec atom_literals, pivots
    cdef readonly ByteVec eliminated
    cdef IntVec pivot_starts, kept, opposite_starts, opposite
    cdef ByteVec restored
    cdef public dict sizes
    cdef public object integers
    cpdef int literal(self, int condition) except -1
    cpdef IntVec literals(self, IntVec conditions)
    cdef int eliminate(self, int lit) except -1
    cdef int keep_clause(self, IntVec literals, int start, int size) except -1
    cdef int keep_opposite(self, IntVec literals, int start, int size) except -1
    cpdef bint hides_atoms(self) noexcept
    cpdef ByteVec values(self, Trail trail)
    cdef bint is_needed(self, int start, int end) noexcept
