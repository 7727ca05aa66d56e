cimport cython
from cpython.array cimport array

from hwasp.native cimport Bytes, Ints, Longs, Reals, bytes_of, ints_of, longs_of, reallocate, reals_of, store_like

cdef Py_ssize_t MAX_SIZE, FIRST_CAPACITY
cdef array INTS, BYTES, LONGS, REALS

@cython.no_gc
cdef class Vector:
    cdef array store
    cdef public Py_ssize_t size
    cdef Py_ssize_t capacity
    cdef int allocate(self, array kind) except -1
    cdef int refresh(self) except -1
    cdef int reserve(self, Py_ssize_t count) except -1
    cpdef int release(self) except -1

@cython.final
@cython.no_gc
cdef class IntVec(Vector):
    cdef Ints data
    cpdef int push(self, int value) except -1
    cpdef int pop(self) except? -1
    cpdef int grow(self, Py_ssize_t size, int fill) except -1
    cpdef int extend(self, IntVec other, Py_ssize_t start, Py_ssize_t end) except -1
    cpdef int assign(self, IntVec other) except -1

@cython.final
@cython.no_gc
cdef class ByteVec(Vector):
    cdef Bytes data
    cpdef int grow(self, Py_ssize_t size, signed char fill) except -1

@cython.final
@cython.no_gc
cdef class LongVec(Vector):
    cdef Longs data
    cpdef int push(self, long long value) except -1
    cpdef int grow(self, Py_ssize_t size, long long fill) except -1

@cython.final
@cython.no_gc
cdef class RealVec(Vector):
    cdef Reals data
    cpdef int grow(self, Py_ssize_t size, double fill) except -1
