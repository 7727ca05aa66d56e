cimport cython

from hwasp.core.clauses cimport Clauses
from hwasp.core.constants cimport (
    BINARY, BY_CLAUSE, FALSE, GARBAGE, GLUE, HEADER, LONG, NO_CLAUSE, ONE_USE, PERMANENT, SIZE,
    TERNARY, USES, VIVIFIED, WATCH_KINDS,
)
from hwasp.core.interfaces cimport Listener
from hwasp.core.sorting cimport pack, sort_keys, unpack
from hwasp.core.trail cimport Trail
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef int KEPT_GLUE, DELETED_PERCENT, WORTH_SCALE, GROWTH_DIVISOR, LARGEST_GROWTH

@cython.final
cdef class Reduction:
    cdef Trail trail
    cdef Clauses clauses
    cdef list listeners
    cdef LongVec keys
    cdef IntVec literals
    cdef ByteVec flushed
    cdef readonly long long interval
    cdef long long last_conflicts, next_sweep_ticks
    cdef readonly long long rounds, deleted
    cdef int swept_count, recent, call_start
    cdef bint has_swept
    cdef bint due(self, long long conflicts) noexcept
    cdef int reduce(self, long long conflicts) except -1
    @cython.locals(listener=Listener)
    cdef int delete(self, int clause) except -1
    cdef int drop_recent_with(self, int lit) except -1
    cdef void mark_call(self) noexcept
    cdef int shrink(self, int variable_count) except -1
    cdef bint is_reason(self, int clause) noexcept
    cdef int collect(self, int first) except -1
    cdef int unwatch_from(self, int first) except -1
    cdef void flush(self, int lit, int first) noexcept
    cdef bint sweep_due(self) noexcept
    cdef int sweep(self) except -1
    cdef void sweep_short(self, int lit) noexcept
    cdef void sweep_long(self, int clause)
