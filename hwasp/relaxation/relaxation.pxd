cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.relaxation.certificate cimport Certificate
from hwasp.relaxation.cliques cimport Cliques
from hwasp.relaxation.constants cimport FAILED, INFEASIBLE, OPTIMAL, UNFINISHED
from hwasp.relaxation.constraints cimport Constraints
from hwasp.relaxation.covers cimport Covers
from hwasp.relaxation.matrix cimport Matrix
from hwasp.relaxation.pool cimport Pool
from hwasp.relaxation.problem cimport Problem
from hwasp.vectors cimport ByteVec, IntVec

cdef long long SETUP_STEPS, SOLVE_STEPS, SOLVE_LINE_STEPS, SOLVE_TERMS_PER_STEP, PIVOT_STEPS
cdef long long PIVOT_LINES_PER_STEP, PIVOT_TERMS_PER_STEP, WORK_PER_STEP, STRETCH_STEPS
cdef long long LEAST_PIVOTS, CLIQUE_WORK
cdef int LEAST_NEW_ROWS, NEW_ROWS_DIVISOR, NODE_ROUNDS, IDLE_SOLVES, CUT_ROUNDS, STALLED_ROUNDS
cdef double LEAST_GAIN

@cython.final
cdef class Relaxation:
    cdef Solver solver
    cdef Trail trail
    cdef readonly Problem problem
    cdef readonly Constraints constraints
    cdef readonly IntVec premises, links
    cdef readonly Matrix matrix
    cdef readonly Pool pool
    cdef Cliques cliques
    cdef Covers covers
    cdef readonly Certificate certificate
    cdef readonly bint has_point, has_certificate, is_cut
    cdef readonly int linked_count
    cdef int first_cut, cut_rounds, stalled_rounds, next_drop
    cdef readonly double uncut_value, cut_value, value
    cdef readonly long long pivots
    cdef long long charged_work
    cpdef double fixed_share(self, int level) noexcept
    cdef int value_up_to(self, int column, int level) noexcept
    @cython.locals(value=cython.int)
    cpdef Relaxation narrowed(self, int level, IntVec premises)
    cdef int follow_trail(self, int level) except -1
    cpdef bint solve(self, int level, long long room, bint is_root, long long end) except -1
    @cython.locals(pivots=cython.longlong)
    cdef int pivot(self, long long room, long long end) except -1
    cdef bint add_violated(self, int first) except -1
    cdef int drop_idle(self) except -1
    cdef bint add_cuts(self) except -1
    cdef bint separate(self) except -1
