from hwasp.core.constants cimport ASSUMED, CHOSEN_BY_DRIVER
from hwasp.core.interfaces cimport Listener
from hwasp.vectors cimport IntVec

cdef class Tracer(Listener):
    cdef object program, reasoner, emit, names, literal_map
    cdef dict atoms, driver_atoms
    cdef IntVec choice_levels
    cdef double start

    cdef tuple atom_of(self, int lit)
    cpdef int record(self, str kind, dict details) except -1
    cpdef int on_decision(self, int lit, int chooser) except -1
    cpdef int on_learn(self, IntVec clause, IntVec involved) except -1
    cpdef int on_backtrack(self, int level) except -1
    cpdef int on_restart(self) except -1
