cimport cython

from hwasp.reasoning.symmetry.statements cimport Statements
from hwasp.vectors cimport IntVec

cdef long long LARGEST_ROLE, SHORT_STATEMENT

@cython.final
cdef class Graph:
    cdef object pulse
    cdef readonly int size, member_count
    cdef IntVec starts, neighbours, roles
    @cython.locals(position=Py_ssize_t)
    cdef int link(self, Statements statements) except -1
    cpdef int degree(self, int vertex) noexcept
    @cython.locals(total=cython.longlong)
    cpdef long long load(self, int member) noexcept
    cpdef set partners(self, int member)
    cpdef set statements_of(self, int member)
