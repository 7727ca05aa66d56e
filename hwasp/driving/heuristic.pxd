cimport cython

from hwasp.core.constants cimport DEFAULT_CHOICE, NO_LITERAL, RECONSIDER
from hwasp.core.interfaces cimport Heuristic
from hwasp.core.solver cimport Solver
from hwasp.driving.host cimport Host
from hwasp.driving.constants cimport (
    CHOICE, FALLBACK, GET_CHOICE, NO_RESPONSE, TENTATIVE_CLAUSE, UNROLL,
)
from hwasp.driving.events cimport Events
from hwasp.vectors cimport IntVec

cdef long long NEVER, PATH_MASK, STALL_UNROLLS, UNROLLS_PER_CONFLICT, RELIEF_CHOICES, MAX_DOUBLINGS

cdef class DriverHeuristic(Heuristic):
    cdef Events events
    cdef Host host
    cdef Solver solver
    cdef object progress
    cdef public object note, on_tentative
    cdef public list others
    cdef public bint is_racing
    cdef IntVec plan
    cdef Py_ssize_t planned
    cdef long long plan_backjumps, default_turns, conflicts_at_choice, failed_choices
    cdef public long long answers
    cdef readonly long long choices, skipped_choices, unrolls, fallbacks
    cdef readonly long long firm_clauses, tentative_clauses, stalls
    cdef long long answers_at_mark, unrolls_at_mark, conflicts_at_mark
    cpdef int choose(self) except -3
    @cython.locals(other=DriverHeuristic)
    cpdef int settle(self) except -1
    cdef void judge_choice(self) noexcept
    cpdef long long count_failures(self) noexcept
    cdef int next_planned(self) noexcept
    cdef int ask(self) except -3
    cdef int fall_back(self, long long choices) except -1
    cpdef int leave(self) except -1
    cdef int unroll(self, int lit) except -1
    cdef bint is_stalling(self) except -1
    cdef void mark(self) noexcept
    cdef void add_clause(self, IntVec clause, bint tentative)
    @cython.locals(free=int)
    cdef bint is_idle(self, IntVec clause) noexcept
    @cython.locals(path=cython.longlong, level=int)
    cdef int insist_on_progress(self, object response, str doing) except -1
