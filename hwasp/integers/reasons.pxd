cimport cython

from hwasp.core.constants cimport LIST_HEADER, LIST_SIZE, NO_LITERAL, TRUE
from hwasp.core.trail cimport Trail
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport (
    BY_ROW, CAUSE, NO_EVENT, NO_VIEW, OLD_VALUE, PAIR, PARENT, PREVIOUS, ROW, SHOWN, STAMP, VALUE,
    VIEW,
)
from hwasp.integers.rows cimport Rows
from hwasp.integers.thresholds cimport Thresholds
from hwasp.vectors cimport IntVec, LongVec

cdef long long NO_TERM

@cython.final
cdef class Reasons:
    cdef Trail trail
    cdef Bounds bounds
    cdef Thresholds thresholds
    cdef Rows rows
    cdef IntVec clause
    cdef int before
    cdef long long stamp, work
    cdef LongVec pending
    cdef int explain(self, int record, int before, IntVec clause) except -1
    cdef int mention(self, int lit) except -1
    cdef long long trace(self, int event, long long surplus) except *
    cdef int threshold_for(self, int view, long long need) noexcept
    cdef int open_list(self, int record) except -1
    cdef int open_row(self, int row, int spared, long long need, int end) except -1
