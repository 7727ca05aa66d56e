cimport cython

from hwasp.core.constants cimport (
    BINARY, BY_CLAUSE, CURSOR, FALSE, GLUE, HEADER, LIST_HEADER, LIST_SIZE, LIST_START, LONG,
    NO_CLAUSE, PERMANENT, SIZE, TERNARY, WATCH_KINDS, GARBAGE, LIST_CAPACITY,
)
from hwasp.core.lists cimport Lists
from hwasp.core.trail cimport Trail
from hwasp.native cimport CHECKED, prefetch
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Clauses:
    cdef Trail trail
    cdef IntVec arena
    cdef Lists watches
    cdef public ByteVec witness
    cdef int loaded_end, replaceable
    cdef readonly long long ticks, garbage
    cdef int grow(self, int variable_count) except -1
    cdef int load(self, IntVec formula, object pulse) except -1
    cdef int append(self, IntVec formula) except -1
    cdef int attach(self, IntVec literals, Py_ssize_t start, int size, int glue) except -2
    cdef int check(self, IntVec literals, Py_ssize_t start, Py_ssize_t end) except -1
    cdef int watch(self, int clause) except -1
    cdef void discard(self, int clause) noexcept
    @cython.locals(first=int)
    cdef int discard_beyond(self, int first_new, int clause) except -2
    @cython.locals(lit=int)
    cdef int drop_short_beyond(self, int first_new, bint everywhere) except -1
    cdef void filter_short(self, int lit, int first_new) noexcept
    cdef int imply_first(self, IntVec literals, int clause) except -1
    cdef bint propagate(self) except -1
    cdef inline void prefetch_watches(self, int lit) noexcept
    cdef inline void assign(self, int lit, int reason, int detail) noexcept
    cdef inline bint propagate_short(self, int falsified) except -1
    cdef inline bint propagate_long(self, int falsified) except -1
    cdef bint fail_short(self, int first, int second, int third) except -1
    cdef bint fail_long(self, int clause) except -1
