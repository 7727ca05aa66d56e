cimport cython

from hwasp.core.constants cimport TRUE
from hwasp.core.solver cimport Solver
from hwasp.driving.constants cimport FIRM_CLAUSE, INFERENCE
from hwasp.driving.lemmas cimport Lemmas
from hwasp.driving.watches cimport Watches
from hwasp.hosts.clingo.view cimport View, outward
from hwasp.vectors cimport IntVec

cdef int CALLBACK_TICKS, NEVER, NO_LEVEL

cdef class Hosted(Watches):
    cdef View view
    cdef object on_propagate, on_undo, on_check
    cdef public bint checks_fixpoints, checks_answers, undoes_checks
    cdef public object control
    cdef bint is_running
    cdef Lemmas lemmas
    cdef Py_ssize_t checked_size
    cdef IntVec checked_levels
    cdef set told
    cpdef int set_watch(self, int lit, bint is_wanted) except -1
    cdef bint has_passed(self, int lit) noexcept
    cdef bint propagate(self) except -1
    cdef bint accepts(self) except -1
    cdef bint check(self) except -1
    cdef bint run(self, object callback, list changes) except -1
    @cython.locals(kind=int, open_count=int, false_level=int, true_level=int, is_true=bint, needs_backjump=bint)
    cdef bint offer(self, IntVec clause, bint lock) except -1
    cdef list names_between(self, Py_ssize_t start, Py_ssize_t end)
    cdef int last_checked_level(self) noexcept
    @cython.locals(last=int)
    cdef int last_level(self) noexcept
    @cython.locals(was_checked=bint)
    cdef int undo_level(self, int level) except -1
    cdef int undo(self) except -1
    @cython.locals(lit=int, position=Py_ssize_t)
    cpdef int end_call(self, int variable_count, int fixed_count) except -1
