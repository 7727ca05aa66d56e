cimport cython

from hwasp.reasoning.symmetry.graph cimport Graph
from hwasp.reasoning.symmetry.partition cimport Partition
from hwasp.reasoning.symmetry.statements cimport Statements
from hwasp.vectors cimport ByteVec, IntVec

cdef long long ENTRY_STEPS

@cython.final
cdef class Matcher:
    cdef readonly Statements statements
    cdef readonly Graph graph
    cdef readonly Partition left
    cdef Partition right
    cdef IntVec images
    cdef ByteVec is_affected
    cdef public long long own_steps
    cpdef long long steps(self) noexcept
    @cython.locals(right=Partition)
    cpdef dict match(self, object atoms, object images, long long most)
    cdef bint break_ties(self, Partition right, long long most) except -1
    cdef bint moves(self, Partition right, int vertex) noexcept
    cdef bint is_tied(self, Partition right, int vertex) noexcept
    cdef bint pin_statement(self, Partition right, int member) except -1
    cdef bint pair(self, Partition right, int member) except -1
    cdef dict read(self, Partition right)
    cdef int changed(self, Partition right, int index) noexcept
    @cython.locals(member=int)
    cpdef bint proves(self, dict symmetry) except -1
