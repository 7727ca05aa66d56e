cimport cython

from hwasp.core.constants cimport PERMANENT
from hwasp.driving.changes cimport Changes
from hwasp.driving.host cimport Host
from hwasp.driving.constants cimport (
    CHECK_ANSWER, GET_INFERENCES, INFERENCE, ON_UNROLL_WATCHED,
)
from hwasp.driving.heuristic cimport DriverHeuristic
from hwasp.vectors cimport IntVec

cdef class LazyConstraint(Changes):
    cdef DriverHeuristic heuristic
    cdef Host host
    cdef IntVec lemmas, clause
    cdef Py_ssize_t added
    cdef bint started
    cdef readonly long long inferences, firm_clauses, rejections
    cdef bint propagate(self) except -1
    cdef int undo(self) except -1
    cdef bint accepts(self) except -1
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t)
    cdef bint has_false_lemma(self) noexcept
    @cython.locals(consistent=bint, inference=bint, glue=int, start=Py_ssize_t)
    cdef bint add_lemmas(self) except -1
