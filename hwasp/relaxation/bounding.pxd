cimport cython

from hwasp.core.constants cimport NO_LITERAL, TRUE
from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.core.sorting cimport pack, sort_keys, unpack
from hwasp.core.trail cimport Trail
from hwasp.propagators.cost_bound cimport CostBound, Limit
from hwasp.propagators.reasons cimport StoredReasons
from hwasp.relaxation.relaxation cimport Relaxation
from hwasp.relaxation.speakers cimport Speakers
from hwasp.vectors cimport IntVec, LongVec, RealVec

cdef int STALE, NEVER
cdef double NO_VALUE, NARROWING_SHARE, NEARLY_ONE, RANKS
cdef long long ENDLESS_SURPLUS

cdef class Bounding(Propagator):
    cdef Solver solver
    cdef Trail trail
    cdef CostBound costs
    cdef readonly Relaxation relaxation
    cdef Speakers speakers
    cdef bint has_solved
    cdef StoredReasons reasons
    cdef IntVec clause, implied
    cdef LongVec keys
    cdef long long end, room, judged_room
    cdef int resting_level, least_narrowed, solved_size, seen, condition
    cdef readonly long long least_cost, conflicts, fixings, nodes, pivots
    cdef readonly RealVec values
    cpdef int wake(self, Relaxation relaxation, long long end, int least_narrowed) except -1
    cpdef int sleep(self) except -1
    cpdef bint is_settled(self) noexcept
    cdef bint propagate(self) except -1
    cdef Relaxation narrowed(self, Relaxation relaxation)
    cdef bint solve(self, Relaxation relaxation, int level, bint is_root, long long end) except -1
    cpdef bint is_refuted_up_to(self, Relaxation relaxation, int level, bint is_root, long long end) except -1
    cpdef IntVec fixed_literals(self)
    cdef double value(self, int lit) noexcept
    cdef void read_limits(self, Relaxation relaxation) noexcept
    cdef void read_limit(self, Relaxation relaxation, Limit limit) noexcept
    cdef bint fits_trail(self, Relaxation relaxation) noexcept
    cdef bint conclude(self, Relaxation relaxation) except -1
    @cython.locals(column=cython.int)
    cdef int collect(self, Relaxation relaxation, long long surplus) except -1
    cdef int add_premises(self, Relaxation relaxation) except -1
    cdef bint fail(self, Relaxation relaxation) except -1
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int undo(self) except -1
