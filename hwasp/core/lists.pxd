cimport cython

from hwasp.core.constants cimport LIST_CAPACITY, LIST_HEADER, LIST_SIZE, LIST_START
from hwasp.vectors cimport IntVec

@cython.final
cdef class Lists:
    cdef IntVec heads, pool
    cpdef int grow(self, Py_ssize_t count) except -1
    cdef int start(self, Py_ssize_t index) noexcept
    cdef int end(self, Py_ssize_t index) noexcept
    cdef int length(self, Py_ssize_t index) noexcept
    cdef void cut(self, Py_ssize_t index, int end) noexcept
    cdef void expect(self, Py_ssize_t index, int count) noexcept
    cdef int allocate(self) except -1
    cdef int relocate(self, Py_ssize_t head) except -1
    cpdef int push(self, Py_ssize_t index, int value) except -1
    cdef int push_pair(self, Py_ssize_t index, int first, int second) except -1
