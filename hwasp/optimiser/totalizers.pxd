cimport cython

from hwasp.core.constants cimport FALSE, NO_LITERAL, TRUE
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.vectors cimport IntVec

cdef int NO_NODE

@cython.final
cdef class Totalizers:
    cdef Solver solver
    cdef IntVec sizes, lefts, rights, roots, counts, clause
    cdef Lists outputs
    cdef int second_of(self, IntVec literals) except -1
    cdef int successor(self, int lit) except -2
    cdef int build(self, IntVec literals, int start, int end) except -1
    cdef int root_output(self, int root, int count) except -1
    cdef int output(self, int node, int count) except -1
    cdef int extend(self, int node) except -1
    cdef int add(self, int first, int second, int third) except -1
