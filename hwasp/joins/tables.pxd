cimport cython

from hwasp.joins.constants cimport HOLDS, NO_KEY
from hwasp.joins.keys cimport Keys
from hwasp.vectors cimport ByteVec, IntVec, LongVec

@cython.final
cdef class Table:
    cdef readonly Py_ssize_t width
    cdef readonly LongVec cells
    cdef readonly IntVec literals
    cdef readonly dict indexes, true_indexes, ranges
    @cython.locals(low=cython.longlong, high=cython.longlong)
    cpdef tuple value_range(self, Py_ssize_t column)
    cpdef Py_ssize_t count(self, ByteVec values, int value) except -1
    cpdef Table renamed(self, IntVec literals)
    cpdef Table negated(self)
    cpdef Table without(self, int lit)

@cython.final
cdef class Index:
    cdef Py_ssize_t width
    cdef LongVec cells, lows, spans
    cdef IntVec columns, row_buckets, starts, ends, rows, literals
    cdef Keys keys
    cdef readonly Py_ssize_t distinct
    @cython.locals(bucket=Py_ssize_t)
    cdef int lay_out(self, Py_ssize_t row_count, Py_ssize_t places) except -1
    cdef int fill(self, IntVec literals) except -1
    @cython.locals(bucket=cython.longlong)
    cdef int bucket(self, LongVec source, Py_ssize_t offset, IntVec places) noexcept
    cdef void enter(self, int row, int lit) noexcept
    cdef void leave(self, int row) noexcept
