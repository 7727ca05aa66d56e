cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.noise cimport next_noise
from hwasp.core.trail cimport Trail
from hwasp.vectors cimport IntVec, RealVec

cdef int OUTSIDE, EXCLUDED, QUEUED
cdef double LARGEST_INCREMENT

@cython.final
cdef class Order:
    cdef Trail trail
    cdef readonly RealVec activities, factors
    cdef readonly IntVec ranks
    cdef RealVec seeds
    cdef IntVec heap, slots, queue
    cdef int front
    cdef double increment, last_activity
    cdef double decay, random_share
    cdef long long noise
    cdef bint ranked, scaled, is_crowded
    cdef int grow(self, int variable_count) except -1
    cdef void shrink(self, int variable_count) noexcept
    cpdef void randomise(self, double share, long long noise) noexcept
    cdef inline bint precedes(self, int first, int second) noexcept
    cdef void rise(self, int variable) noexcept
    cdef void sink(self, int variable) noexcept
    cdef void insert(self, int variable) noexcept
    cdef void exclude(self, int variable) noexcept
    cdef void reposition(self, int variable) noexcept
    cdef void restore(self, int start) noexcept
    cpdef void empty_queue(self) noexcept
    cdef void rebuild(self) noexcept
    cdef void drop_assigned(self) noexcept
    cdef int best(self) noexcept
    cdef int best_in_heap(self) noexcept
    cdef void set_aside(self, int variable) noexcept
    cdef int pick(self) noexcept
    cdef void bump(self, int variable) noexcept
    cdef void bump_all(self, IntVec literals) noexcept
    cdef void rescale(self) noexcept
    cpdef void forget(self) noexcept
    cpdef int set_activity(self, int variable, double activity) except -1
    cpdef int set_factor(self, int variable, double factor) except -1
    cpdef int set_rank(self, int variable, int rank) except -1
