cimport cython

from hwasp.core.lists cimport Lists
from hwasp.translate.cnf cimport Cnf
from hwasp.vectors cimport ByteVec, IntVec

cdef int LONG_CLAUSE

@cython.final
cdef class Occurrences:
    cdef Cnf cnf
    cdef IntVec starts, sizes, signatures, literals, counts, fresh, shorter, postponed
    cdef Lists lists
    cdef ByteVec touched, marks
    cdef Py_ssize_t propagated
    cdef long long steps
    cdef int make_room(self) except -1
    cdef int add(self, IntVec literals, Py_ssize_t start, int size) except -1
    cdef void remove(self, int clause) noexcept
    cdef int strengthen(self, int clause, int lit) except -1
    cdef void mark(self, int clause, signed char value) noexcept
    cdef void prune(self, int lit) noexcept
    cdef int propagate(self) except -1
    cdef int propagate_short(self) except -1
    cdef int write_back(self) except -1
