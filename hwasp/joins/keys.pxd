cimport cython

from hwasp.joins.constants cimport NO_KEY
from hwasp.vectors cimport IntVec, LongVec

cdef unsigned long long GOLDEN_RATIO, LOW_63_BITS

@cython.final
cdef class Keys:
    cdef readonly Py_ssize_t width, count
    cdef readonly LongVec cells
    cdef IntVec own_places, slots
    cdef int shift
    @cython.locals(mixed=cython.ulonglong, slot=Py_ssize_t, column=Py_ssize_t, start=Py_ssize_t)
    cdef Py_ssize_t slot(self, LongVec source, Py_ssize_t offset, IntVec places) noexcept
    cdef int find(self, LongVec source, Py_ssize_t offset, IntVec places) noexcept
    cdef int add(self, LongVec source, Py_ssize_t offset, IntVec places) except -1
    cdef int spread(self) except -1
