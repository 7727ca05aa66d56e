from hwasp.core.interfaces cimport Listener
from hwasp.core.solver cimport Solver
from hwasp.vectors cimport IntVec

cdef int LOW_GLUE

cdef class SearchDetail(Listener):
    cdef Solver solver
    cdef long long learnt, lengths, units, binaries, glues, low_glues, jumps, implied
    cdef int longest, highest_glue, longest_jump
    cdef bint is_jumping

    cpdef int on_decision(self, int lit, int chooser) except -1
    cpdef int on_learn(self, IntVec clause, IntVec involved) except -1
    cpdef int on_backtrack(self, int level) except -1
