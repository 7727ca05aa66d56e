cimport cython

from hwasp.core.clauses cimport Clauses
from hwasp.core.constants cimport BINARY, GLUE, HEADER, PERMANENT, SIZE, TERNARY, WATCH_KINDS
from hwasp.core.lists cimport Lists
from hwasp.core.noise cimport next_noise
from hwasp.vectors cimport ByteVec, IntVec, RealVec

cdef int MOST_BREAKS, VISIT_SHIFT, PULSE_MASK

@cython.final
cdef class Walk:
    cdef ByteVec fixed, is_true
    cdef long long noise, visits
    cdef RealVec chances, sums
    cdef IntVec literals, starts, true_counts, false_clauses, slots, flipped
    cdef Lists occurrences
    @cython.locals(position=int, kind=int)
    cdef int copy_short(self, Clauses clauses) except -1
    cdef int copy_long(self, Clauses clauses) except -1
    cdef int close_clause(self) except -1
    @cython.locals(count=int)
    cdef int start_from(self, ByteVec phases) except -1
    cdef int note_false(self, int clause) except -1
    @cython.locals(flips=cython.longlong)
    cpdef int improve(self, ByteVec phases, long long ticks, object pulse) except -1
    cdef void save(self, ByteVec phases) noexcept
    cdef double draw(self) noexcept
    @cython.locals(total=double, index=int)
    cdef int pick(self) except -1
    @cython.locals(broken=int)
    cdef int breaks(self, int lit) noexcept
    cdef int flip(self, int lit) except -1
