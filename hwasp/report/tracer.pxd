cimport cython

from hwasp.core.constants cimport ASSUMED, CHOSEN_BY_DRIVER
from hwasp.core.interfaces cimport Listener
from hwasp.core.trail cimport Trail
from hwasp.report.step_tally cimport StepTally
from hwasp.vectors cimport IntVec

cdef int ATOMS_PER_CONFLICT, UNREAD

cdef class Tracer(Listener):
    cdef object program, reasoner, write, digest, names, literal_map
    cdef Trail trail
    cdef StepTally steps
    cdef dict driver_atoms
    cdef list lower
    cdef IntVec codes, choice_levels, involved
    cdef readonly double start

    cdef int code_of(self, int variable) except -1
    @cython.locals(now=cython.double, microseconds=cython.longlong)
    cdef double now(self) except -1
    cdef dict event(self, str kind, double time, dict details)
    cpdef int on_decision(self, int lit, int chooser) except -1
    cpdef int on_learn(self, IntVec clause, IntVec involved) except -1
    cpdef int on_backtrack(self, int level) except -1
    cpdef int on_restart(self) except -1
