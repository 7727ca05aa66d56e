from hwasp.driving.changes cimport Changes
from hwasp.driving.host cimport Host
from hwasp.driving.constants cimport CHECK_ANSWER, GET_INFERENCES, ON_UNROLL_WATCHED
from hwasp.driving.heuristic cimport DriverHeuristic
from hwasp.driving.lemmas cimport Lemmas

cdef class LazyConstraint(Changes):
    cdef DriverHeuristic heuristic
    cdef Host host
    cdef readonly Lemmas lemmas
    cdef bint started
    cdef readonly long long rejections
    cdef bint propagate(self) except -1
    cdef int undo(self) except -1
    cdef bint accepts(self) except -1
