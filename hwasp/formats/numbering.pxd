cimport cython

from hwasp.vectors cimport IntVec

cdef long long TABLE_SLACK, TABLE_SPREAD

@cython.final
cdef class Numbering:
    cdef IntVec table, numbers
    cdef dict sparse

    cpdef int count(self) except -1
    cpdef int fresh(self) except -1
    cdef int atom(self, int number) except -1
    @cython.locals(atom=int)
    cdef int add(self, int number) except -1
    cpdef int find(self, int number) except -1
    cpdef int number_of(self, int atom) except -1
