cimport cython

from hwasp.core.constants cimport LIST_HEADER, LIST_SIZE
from hwasp.core.lists cimport Lists
from hwasp.core.noise cimport next_noise
from hwasp.core.trail cimport Trail
from hwasp.native cimport prefetch
from hwasp.propagators.constants cimport (
    CONDITION_COUNT, HEAD, MISSING, NO_NODE, NO_SUPPORT, SUPPORT_HEADER,
)
from hwasp.propagators.supports cimport Supports
from hwasp.vectors cimport ByteVec, IntVec

cdef int LARGE_LOSS, WEIGHING_SHIFT, FETCHED_AHEAD

@cython.final
cdef class Sources:
    cdef Trail trail
    cdef Supports supports
    cdef IntVec sources, cursors, margins, unchecked, unfounded, parked, parked_at, changed
    cdef ByteVec is_unchecked
    cdef Lists watches
    cdef int seen
    cdef long long ticks, visits, noise
    cdef int grow(self) except -1
    cdef int update(self) except -1
    cdef void shuffle_unchecked(self, int start) noexcept
    cdef int falsify(self, int lit) except -1
    cdef bint exceeds_margin(self, int node) noexcept
    cdef int unsource(self, int node) except -1
    cdef int recheck(self, int node) except -1
    cdef bint is_open(self, int node) except -1
    cdef bint find_source(self, int node) except -1
    cdef bint is_usable(self, int support) noexcept
    @cython.locals(excess=cython.longlong, heaviest=cython.longlong)
    cdef bint weigh(self, int support) noexcept
    cdef bint counts(self, int support, int position) noexcept
    cdef int adopt(self, int support) except -1
    @cython.locals(is_plain=cython.bint)
    cdef int watch(self, int support) except -1
    cdef int next_unfounded(self) except -2
    cdef int undo(self) except -1
