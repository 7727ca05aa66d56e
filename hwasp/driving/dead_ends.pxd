cimport cython

from hwasp.core.solver cimport Solver
from hwasp.driving.literals cimport LiteralMap, as_literal
from hwasp.vectors cimport ByteVec, IntVec

cdef int NO_COLUMN

@cython.final
cdef class DeadEnds:
    cdef Solver solver
    cdef LiteralMap literal_map
    cdef object rows
    cdef int width, guard
    cdef readonly bint all_follow
    cdef set used_rows
    cdef IntVec literals, columns, mentioned, failures
    cdef ByteVec is_mentioned
    @cython.locals(column=int, lit=int)
    cdef bint read_rows(self) except -1
    cpdef int check(self, IntVec clause) except -1
    cdef int column(self, int lit) noexcept
    cdef int mention(self, IntVec clause) except -1
    cdef bint find_failed_row(self) except -1
    @cython.locals(other=int)
    cdef bint has_failed(self, Py_ssize_t start) except -1
    cdef bint covers_choices(self, IntVec clause) except -1
