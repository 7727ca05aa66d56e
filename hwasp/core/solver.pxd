cimport cython

from hwasp.core.analysis cimport Analysis
from hwasp.core.budget cimport Budget
from hwasp.core.clauses cimport Clauses
from hwasp.core.constants cimport (
    ASSUMED, ASSUMPTION_FAILED, BY_PROPAGATOR, CHOSEN_BY_DEFAULT, CHOSEN_BY_DRIVER, DECIDED,
    DEFAULT_CHOICE, FALSE, INCONSISTENT, LIMIT_REACHED, NO_CLAUSE, NO_LITERAL, ONE_USE, PAUSED,
    PERMANENT, SATISFIED, USES, DISCOUNTING, IMPROVING, WALKING,
)
from hwasp.core.incoming cimport Incoming
from hwasp.core.interfaces cimport Listener, Heuristic, Propagator
from hwasp.core.order cimport Order
from hwasp.core.phases cimport Phases
from hwasp.core.reduction cimport Reduction
from hwasp.core.restarts cimport Restarts
from hwasp.core.trail cimport Trail
from hwasp.core.vivification cimport Vivification
from hwasp.core.walk cimport Walk
from hwasp.vectors cimport IntVec

cdef long long PULSE_TICKS, DEEP_LEVELS, REQUEST_TICKS, REPHASE_CONFLICTS, HOPEFUL_CONFLICTS

@cython.final
cdef class Solver:
    cdef readonly Trail trail
    cdef readonly Clauses clauses
    cdef readonly Order order
    cdef readonly Phases phases
    cdef readonly Analysis analysis
    cdef readonly Restarts restarts
    cdef readonly Reduction reduction
    cdef readonly Vivification vivification
    cdef readonly list propagators, listeners
    cdef readonly Heuristic heuristic
    cdef readonly IntVec assumptions, sealed
    cdef readonly object pulse
    cdef bint vivifying, targeting, bumping_reasons, forgetting
    cdef long long long_jump, wasteful_choices, side_ticks
    cdef readonly bint inconsistent
    cdef readonly long long conflicts, choices, restart_count, backtracks
    cdef long long next_pulse, next_rephase, hopeful_until, walked_ticks, vivified_round
    cdef int chooser, mode
    cdef Incoming incoming

    cpdef int grow(self, int variable_count) except -1
    cpdef int add_variable(self) except -1
    cpdef int load(self, IntVec formula) except -1
    cpdef int add_units(self, IntVec literals) except -1
    cpdef int add_propagator(self, Propagator propagator) except -1
    cpdef int replace_propagators(self, list propagators) except -1
    cpdef int add_listener(self, Listener listener) except -1
    cpdef int steer(self, Heuristic heuristic) except -1
    cdef int unplug(self, int propagator_count) except -1
    cpdef int keep_assumptions(self, int count) except -1
    cpdef int settle(self) except -1
    cpdef void charge(self, long long ticks) noexcept
    cdef void charge_propagation(self, long long ticks) noexcept
    cdef void pulse_soon(self) noexcept
    cpdef long long effort(self) noexcept
    cpdef int solve(self, Budget budget, int mode) except -1
    cpdef int seal(self, int lit) except -1
    cpdef int unseal(self) except -1
    @cython.locals(propagator=Propagator)
    cpdef bint propagate(self) except -1
    @cython.locals(listener=Listener)
    cdef bint resolve_conflict(self) except -1
    @cython.locals(listener=Listener, clause=cython.int)
    cdef int learn(self) except -1
    cdef bint is_refuting(self) noexcept
    cdef bint stays_deep(self) noexcept
    @cython.locals(propagator=Propagator)
    cdef bint accepted(self) except -1
    cdef bint assume_next(self) except -1
    cdef bint assume_sealed(self) except -1
    @cython.locals(lit=cython.int)
    cdef int choose(self) except -1
    @cython.locals(listener=Listener)
    cpdef int decide(self, int lit, int chooser) except -1
    @cython.locals(listener=Listener, propagator=Propagator)
    cpdef void backtrack(self, int level)
    @cython.locals(listener=Listener)
    cpdef int restart(self, bint thorough=*) except -1
    cdef int rephase(self) except -1
    cdef int walk(self) except -1
    cdef int reusable_level(self) noexcept
    cdef bint tidying(self) noexcept
    cdef int tidy(self) except -1
    cpdef bint add_clause(self, IntVec literals, int glue=*) except -1
    cpdef bint replace_clause(self, IntVec literals) except -1
    cdef int integrate(self, int glue) except -2
