cimport cython

from hwasp.core.budget cimport Budget
from hwasp.core.constants cimport ASSUMPTION_FAILED, DECIDED, INCONSISTENT, SATISFIED
from hwasp.core.solver cimport Solver
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Path:
    cdef Solver solver
    cdef int base, aligned, open_count
    cdef readonly bint is_exhausted
    cdef IntVec flipped
    cdef ByteVec is_projected
    cdef int push(self, int lit, bint flipped) except -1
    cdef int pop(self) except -1
    cpdef bint close(self) except -1
    cpdef bint advance(self, int length) except -1
    @cython.locals(found=Py_ssize_t)
    cpdef Py_ssize_t count_answers(self, Py_ssize_t most, Budget budget, int mode) except -1
    cdef bint counts(self, int lit) noexcept
    cdef bint is_base(self, int lit) noexcept
    @cython.locals(clause=IntVec, reason=IntVec)
    cpdef IntVec blocking_clause(self)
