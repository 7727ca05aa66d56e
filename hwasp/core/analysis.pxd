cimport cython

from hwasp.core.clauses cimport Clauses
from hwasp.core.constants cimport (
    BY_CLAUSE, BY_PROPAGATOR, DECIDED, GLUE, HEADER, NO_CLAUSE, NO_LITERAL, ONE_USE, SIZE, USES,
)
from hwasp.core.interfaces cimport Propagator
from hwasp.core.trail cimport Trail
from hwasp.native cimport CHECKED
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef signed char SEEN, REDUNDANT, NEEDED
cdef int MAX_DEPTH, MAX_OPENLY_HELD, LONG_CLAUSE, LEAST_MORTAL_GLUE, REASON_LITERALS

@cython.final
cdef class Analysis:
    cdef Trail trail
    cdef Clauses clauses
    cdef list propagators
    cdef readonly IntVec learnt, involved
    cdef IntVec held, marked, stack, level_firsts
    cdef LongVec level_stamps
    cdef ByteVec marks
    cdef long long stamp
    cdef int glue, jump_level, unresolved, assumed_levels, held_level, given_level
    cdef readonly int seal
    cdef int grow(self, int variable_count) except -1
    @cython.locals(propagator=Propagator)
    cpdef int explain(self, int lit, IntVec clause) except -1
    cdef int check_reason(self, int lit, IntVec clause, int start) except -1
    cdef int analyse(self) except -1
    cdef int meet(self, int lit) except -1
    cdef int meet_all(self, IntVec literals, int start, int end) except -1
    cdef void use(self, int clause) noexcept
    cdef int add_held(self) except -1
    cdef int minimise(self) except -1
    cdef bint has_redundant_reason(self, int variable, int depth) except -1
    cdef bint is_redundant(self, int variable, int depth) except -1
    cdef int involve_reasons(self) except -1
    cdef void involve_reasons_of(self, IntVec literals, int start, long long limit)
    cdef void place_watch(self) noexcept
    cdef void clear_marks(self, IntVec literals) noexcept
    cpdef int decisions_behind(self, IntVec literals, IntVec decisions) except -1
