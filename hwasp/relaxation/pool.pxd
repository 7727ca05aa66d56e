cimport cython

from hwasp.core.sorting cimport pack, sort_keys, unpack
from hwasp.relaxation.constraints cimport Constraints
from hwasp.relaxation.matrix cimport UNBOUNDED, Matrix
from hwasp.vectors cimport ByteVec, IntVec, LongVec, RealVec

cdef int NO_PARTNER, PERMANENT_ROW, FEW_ROWS
cdef double LEAST_VIOLATION, RANKS

@cython.final
cdef class Pool:
    cdef Constraints constraints
    cdef Matrix matrix
    cdef readonly RealVec point
    cdef IntVec partners
    cdef ByteVec is_row
    cdef LongVec marks, keys
    cdef long long work
    cdef int fill(self, int tight_count) except -1
    @cython.locals(first=cython.int)
    cdef int pair_opposites(self) except -1
    @cython.locals(total=cython.longlong, mixed=cython.longlong)
    cdef long long signature(self, int constraint) noexcept
    cdef void pair(self, int first, int second) noexcept
    cdef bint has_terms_of(self, int first, int second, int sign) noexcept
    @cython.locals(shift=cython.longlong)
    cdef int write(self, int constraint, int origin) except -1
    @cython.locals(value=cython.double)
    cdef int take_point(self, list values) except -1
    cdef int add_violated(self, int first, int most) except -1
    cdef int drop_idle(self, int age) except -1
