cimport cython

from hwasp.core.constants cimport FALSE, NO_LITERAL, TRUE
from hwasp.translate.cnf cimport Cnf
from hwasp.vectors cimport ByteVec, IntVec

cdef int FIRST_TABLE_SIZE, TABLE_GROWTH

@cython.final
cdef class Conjunctions:
    cdef Cnf cnf
    cdef IntVec records, table, members, clause
    cdef ByteVec marks
    cdef Py_ssize_t count
    @cython.locals(result=cython.int)
    cdef int literal(self, IntVec literals, int candidate) except -1
    cdef bint mark_members(self, IntVec literals) except -1
    @cython.locals(mixed=cython.ulonglong, total=cython.ulonglong)
    cdef Py_ssize_t home(self, IntVec literals, Py_ssize_t start, Py_ssize_t size) noexcept
    cdef int find_or_define(self, int candidate) except -1
    cdef bint matches(self, int record) noexcept
    cdef int define(self, int lit) except -1
    cdef int rehash(self) except -1
