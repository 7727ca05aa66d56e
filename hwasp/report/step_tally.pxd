cimport cython

from hwasp.report.timeline cimport Slice, Timeline
from hwasp.vectors cimport IntVec, LongVec

cdef int NO_ATOM

@cython.final
cdef class StepTally:
    cdef readonly Timeline timeline
    cdef readonly object tree
    cdef readonly long long conflicts
    cdef readonly dict conflict_depths
    cdef list names
    cdef dict numbers
    cdef readonly LongVec by_driver, by_default, in_conflicts, failed_at_once
    cdef bint driver_is_choosing
    cdef int on_trial

    cpdef int number_of(self, str name) except -1
    @cython.locals(now=Slice)
    cpdef int choose(self, double time, int depth, bint by_driver, int atom, bint value) except -1
    @cython.locals(now=Slice)
    cpdef int fail(self, double time, int depth, IntVec atoms) except -1
    cpdef int backjump(self, double time, int depth) except -1
