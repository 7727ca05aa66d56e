cimport cython

from hwasp.core.constants cimport TRUE
from hwasp.integers.constants cimport (
    BY_RECORD, CAUSE, EVENT_SIZE, LISTED, MOST_LAPS, NO_EVENT, NO_VIEW, OLD_VALUE, PAIR, PARENT,
    PREVIOUS, STAMP, VALUE, VIEW,
)
from hwasp.vectors cimport IntVec, LongVec

@cython.final
cdef class Bounds:
    cdef readonly int count, batch
    cdef readonly LongVec low, root, events
    cdef readonly IntVec latest
    cdef LongVec records
    cdef IntVec laps
    cdef int failure, failed_literal
    cpdef int add_variable(self, long long least, long long greatest) except? -2
    cpdef long long lowest(self, int variable) noexcept
    cpdef long long highest(self, int variable) noexcept
    cpdef bint lift(self, int view, long long value, int cause, int parent) except -1
    cdef int laps_of(self, int view) noexcept
    cdef bint is_news(self, int view, long long value) noexcept
    cpdef bint fail(self, int record, int lit) noexcept
    cdef int pair(self, int first, int second, long long surplus) except? -2
    cpdef int begin_list(self) except? -2
    cpdef int list_bound(self, int record, int view, long long value) except -1
    cpdef int list_literal(self, int record, int lit) except -1
    cdef bint lift_by(self, int view, long long value, int record) except -1
    cdef int undo(self, int first) except -1
    cdef int make_root(self) except -1
