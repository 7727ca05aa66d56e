cimport cython

from hwasp.core.constants cimport DEFAULT_CHOICE, RECONSIDER
from hwasp.core.interfaces cimport Heuristic
from hwasp.core.solver cimport Solver
from hwasp.hosts.clingo.hosted cimport Hosted
from hwasp.hosts.clingo.view cimport View, outward

cdef class Dispatcher(Heuristic):
    cdef Solver solver
    cdef View view
    cdef list members, deciders
    cdef Heuristic driver
    cpdef int on_restart(self) except -1
    @cython.locals(member=Hosted, top=int)
    cpdef int on_backtrack(self, int level) except -1
    cpdef int on_decision(self, int lit, int chooser) except -1
    @cython.locals(own=int, fallback=int, lit=int)
    cpdef int choose(self) except -3
