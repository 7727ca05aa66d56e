cimport cython

from hwasp.core.interfaces cimport Listener, Propagator
from hwasp.core.solver cimport Solver
from hwasp.vectors cimport ByteVec, IntVec

cdef int CLAUSES_PER_GIFT, MOST_LITERALS, LEAST_TAKEN_GLUE
cdef double LEAST_GLUE_LIMIT, GLUE_STEP

cdef class Gifts(Listener):
    cdef Solver solver
    cdef IntVec clauses
    cdef int literal_count, fixed_count
    cdef double glue_limit
    cdef public bint is_giving
    cdef bint has_restarted
    cpdef int on_learn(self, IntVec clause, IntVec involved) except -1
    cdef int add(self, int glue, IntVec literals, int start, int end) except -1
    cdef int add_units(self) except -1
    cpdef int on_restart(self) except -1

cdef class Sharing(Propagator):
    cdef Solver solver
    cdef ByteVec eliminated
    cdef object trade
    cdef readonly Gifts gifts
    cdef public bint lists_answers
    cdef IntVec arrivals, clause
    cdef int position
    cdef readonly long long taken
    cdef bint propagate(self) except -1
    cdef int take_next(self) except -1
    cdef bint accepts(self) except -1
