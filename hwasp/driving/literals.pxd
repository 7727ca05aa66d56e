cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.driving.constants cimport ELIMINATED, UNKNOWN
from hwasp.driving.native cimport plain_literal
from hwasp.vectors cimport ByteVec, IntVec

cpdef int as_literal(object value) except 0

@cython.final
cdef class LiteralMap:
    cdef object names
    cdef readonly object integers
    cdef readonly IntVec table
    cdef IntVec first_atoms, next_atoms, speakers
    cdef readonly int atom_count, variable_count
    @cython.locals(atom=int, variable=int)
    cdef int link(self, ByteVec eliminated, int guard) except -1
    cdef int lookup(self, int lit) noexcept
    cpdef int inward(self, int lit) except -1
    cpdef int existing(self, int lit) except -1
    cpdef int outward(self, int solver_lit) except? -1
    cdef int elect(self, int variable) except -1
