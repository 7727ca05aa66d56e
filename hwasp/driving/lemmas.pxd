cimport cython

from hwasp.core.constants cimport PERMANENT, TRUE
from hwasp.core.solver cimport Solver
from hwasp.driving.constants cimport INFERENCE
from hwasp.vectors cimport IntVec

@cython.final
cdef class Lemmas:
    cdef Solver solver
    cdef IntVec queue, clause
    cdef Py_ssize_t added
    cdef public int condition
    cdef readonly long long inferences, firm_clauses
    cdef int push(self, int kind, IntVec literals) except -1
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t)
    cdef bint has_false_one(self) noexcept
    @cython.locals(consistent=bint, inference=bint, glue=int, start=Py_ssize_t)
    cdef bint add_all(self) except -1
    cdef bint catch_up(self) except -1
