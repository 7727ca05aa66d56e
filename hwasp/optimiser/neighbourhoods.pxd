cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.lists cimport Lists
from hwasp.core.noise cimport next_noise
from hwasp.core.solver cimport Solver
from hwasp.propagators.cost_bound cimport CostBound
from hwasp.optimiser.links cimport Links
from hwasp.vectors cimport ByteVec, IntVec, RealVec

cdef int WALK_LENGTH, WALKS_PER_LITERAL, MAX_SCAN
cdef double FRACTION
cdef signed char KEPT, FREED

@cython.final
cdef class Neighbourhood:
    cdef Solver solver
    cdef readonly ByteVec answer
    cdef ByteVec states
    cdef readonly IntVec candidates, freed
    cdef IntVec paid
    cdef long long noise
    cdef int wanted
    cpdef int draw(self, long long count) noexcept
    cpdef int follow_trail(self) except -1
    cdef bint is_open(self, int lit) noexcept
    cdef int admit(self, int lit) except -1
    cdef int reset(self) except -1
    cpdef int start_with_true(self, IntVec literals) except -1
    cpdef int start_with_values(self, IntVec literals) except -1
    cpdef int start_with_unpaid(self, CostBound objective, int rank) except -1
    cpdef int ask_for(self, double share) except -1
    cdef int free(self, int variable) except -1
    cpdef int free_at_random(self) except -1
    cpdef int free_unlike(self, RealVec values) except -1
    cpdef int free_windows(self) except -1
    cpdef int free_groups(self, Lists groups_of, Lists members_of, int place) except -1
    cpdef int free_linked(self, Links links, CostBound objective, int rank) except -1
    cdef void walk(self, Links links, int variable)
    cpdef int any_freed(self) except -2
    cpdef int push_kept(self, IntVec kept) except -1
