cimport cython

from hwasp.core.lists cimport Lists
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport EVENT_SIZE, VIEW
from hwasp.vectors cimport IntVec

@cython.final
cdef class Products:
    cdef Bounds bounds
    cdef IntVec variables
    cdef Lists uses
    cdef int introduced, counted
    cpdef int add(self, int product, int left, int right) except -1
    cdef bint propagate(self) except -1
    cdef bint enforce(self, long long offset) except -1
    cdef bint divide(self, int product, int left, int right) except -1
    cdef bint infer(
        self, int view, long long value, int first, int second, int left, int right
    ) except -1
    cdef bint is_violated(self, long long offset) noexcept
