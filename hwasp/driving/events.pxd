cimport cython

from hwasp.core.constants cimport ASSUMED
from hwasp.core.interfaces cimport Listener, Propagator
from hwasp.core.solver cimport Solver
from hwasp.driving.host cimport Host
from hwasp.driving.constants cimport (
    ON_CONFLICT, ON_DELETION, ON_INCO_CHOICE, ON_LEARN_CLAUSE, ON_LIT_IN_CONFLICT, ON_RESTART,
    ON_UNROLL_LIT,
)
from hwasp.driving.literals cimport LiteralMap
from hwasp.vectors cimport IntVec

cdef class Unrolled(Propagator):
    cdef Host host
    cdef Py_ssize_t old_size
    @cython.locals(position=Py_ssize_t)
    cdef int undo(self) except -1

cdef class Events(Listener):
    cdef Host host
    cdef Solver solver
    cdef LiteralMap map
    cdef Unrolled unrolled
    cdef int guard, latest
    cdef bint fresh
    cpdef void settle(self) noexcept
    cpdef int on_decision(self, int lit, int chooser) except -1
    cpdef int on_conflict(self) except -1
    @cython.locals(level=int)
    cdef int latest_choice(self) except? -1
    cpdef int on_learn(self, IntVec clause, IntVec involved) except -1
    cpdef int on_delete(self, IntVec clause) except -1
    cdef void send_clause(self, int event, IntVec clause)
    cpdef int on_backtrack(self, int level) except -1
    cpdef int on_restart(self) except -1
