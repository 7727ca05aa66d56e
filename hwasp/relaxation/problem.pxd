cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.relaxation.constraints cimport Constraints
from hwasp.vectors cimport ByteVec, IntVec, LongVec, RealVec

@cython.final
cdef class Problem:
    cdef readonly Constraints constraints
    cdef readonly IntVec links
    cdef LongVec costs
    cdef long long constant
    cdef readonly int rank, shift
    cdef int tight_count
    cdef list renamings
    cdef public object rounding
    cdef int fit(self) except -1
    cdef int add_cost(self, int lit, long long weight) except -1
    cpdef Problem narrowed(self, ByteVec values, ByteVec is_tight, int first_cut)
    cdef int name_in(self, Problem narrow, IntVec names, int lit) except -1
    @cython.locals(bound=cython.longlong)
    cdef int copy_to(self, Problem narrow, IntVec names, ByteVec values, int constraint) except -1
