from hwasp.core.constants cimport DEFAULT_CHOICE
from hwasp.vectors cimport IntVec

cdef class Propagator:
    cdef int reason
    cdef bint propagate(self) except -1
    cdef bint accepts(self) except -1
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int undo(self) except -1
    cdef int roll_back(self) except -1

cdef class Listener:
    cpdef int on_decision(self, int lit, int chooser) except -1
    cpdef int on_conflict(self) except -1
    cpdef int on_learn(self, IntVec clause, IntVec involved) except -1
    cpdef int on_delete(self, IntVec clause) except -1
    cpdef int on_backtrack(self, int level) except -1
    cpdef int on_restart(self) except -1

cdef class Heuristic(Listener):
    cpdef int choose(self) except -3
