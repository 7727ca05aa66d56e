cimport cython

cdef int MOST_SLICES

@cython.final
cdef class Slice:
    cdef readonly int lowest, deepest, last
    cdef long long driver_choices, default_choices, driver_conflicts, default_conflicts
    cdef public long long answers
    cdef void absorb(self, Slice later) noexcept

@cython.final
cdef class Timeline:
    cdef readonly double width
    cdef readonly dict slices
    cdef Slice current
    cdef double current_end
    @cython.locals(current=Slice)
    cpdef Slice visit(self, double time, int depth)
    @cython.locals(first=Slice)
    cdef int widen(self) except -1
