cimport cython

from hwasp.reasoning.symmetry.graph cimport Graph
from hwasp.reasoning.symmetry.statements cimport Statements, mix
from hwasp.vectors cimport IntVec, LongVec

cdef int NONE
cdef long long KEY_MASK, IS_TOUCHED, VERTEX_STEPS, PULSE_STEPS

@cython.final
cdef class Partition:
    cdef Graph graph
    cdef IntVec cells, sizes, stayers, moved, origins, touched, table, part_sizes, part_cells
    cdef LongVec keys, colours, part_colours
    cdef Py_ssize_t shown, settled_count
    cdef long long steps, next_pulse
    cdef int settle(self, Statements statements) except -1
    @cython.locals(twin=Partition)
    cdef Partition copy(self)
    cpdef int reset(self) except -1
    cpdef long long colour(self, int vertex) noexcept
    cdef bint is_alone(self, int vertex) noexcept
    cpdef int mark(self, int vertex) except -1
    cdef int add_cell(self, long long colour, int size) except -1
    cdef int move(self, int vertex, int cell) except -1
    cpdef int refine(self) except -1
    cdef inline int touch(self, int vertex, long long key) except -1
    cdef int split(self) except -1
    @cython.locals(mask=cython.longlong, colour=cython.longlong, slot=cython.longlong)
    cdef int gather_parts(self) except -1
    cpdef IntVec crowded(self, int count)
