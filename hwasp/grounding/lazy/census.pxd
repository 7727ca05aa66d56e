cimport cython
from libc.stdint cimport uint64_t

from hwasp.grounding.symbols cimport AtomReader
from hwasp.vectors cimport IntVec

cdef uint64_t MIXER, LOW_63_BITS

cdef uint64_t first_cursor(AtomReader reader, tuple signature) except? 0

@cython.final
cdef class Census:
    cdef AtomReader reader
    cdef list signatures
    cdef readonly dict sizes
    cdef dict cursors, spreads
    cdef IntVec owners
    @cython.locals(last=uint64_t, owner=int, size=Py_ssize_t)
    cdef int count(self, tuple signature) except -1
    @cython.locals(arity=Py_ssize_t, cursor=uint64_t, mixed=uint64_t, at=Py_ssize_t)
    cdef bytearray hash_arguments(self, tuple signature, Py_ssize_t buckets)
