cimport cython

from hwasp.core.constants cimport LIST_HEADER, LIST_SIZE, LIST_START, TRUE
from hwasp.core.lists cimport Lists
from hwasp.core.trail cimport Trail
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport EVENT_SIZE, VIEW
from hwasp.vectors cimport ByteVec, IntVec, LongVec

@cython.final
cdef class Machines:
    cdef Trail trail
    cdef Bounds bounds
    cdef readonly int count
    cdef IntVec starts, variables, matrices, orders, ranking, queue, tasks, views
    cdef LongVec lengths, heads, deadlines, spans, finishes
    cdef Lists uses
    cdef int counted, size
    cdef ByteVec is_queued
    cdef long long work
    cpdef int add(self, IntVec variables, LongVec lengths, IntVec orders) except -1
    cdef int count_events(self) except -1
    cdef int undo(self, int first) except -1
    cdef bint propagate(self, int reason, bint is_thorough) except -1
    cdef int load(self, int machine, int direction) except -1
    cdef int order(self, int machine, int direction, int earlier, int later) noexcept
    cdef bint find_edges(self, int machine, int direction, int reason) except -1
    cdef int window(self, int first, long long end_time, long long load) except? -2
    cdef int list_head(self, int record, int index, long long start_time) except -1
    cdef int put_last(
        self, int machine, int direction, int task, int first, long long end_time, long long load, int reason
    ) except -1
    cdef bint follow_predecessors(self, int machine, int direction) except -1
