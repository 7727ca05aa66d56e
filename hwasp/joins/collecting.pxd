cimport cython

from hwasp.joins.constants cimport FAILS, HOLDS, NO_KEY
from hwasp.joins.join cimport Join, Plan, Step
from hwasp.joins.keys cimport Keys
from hwasp.joins.tables cimport Table
from hwasp.joins.terms cimport Terms
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef class Collector(Join):
    cdef IntVec identity, outputs
    cdef Keys known
    cdef public long long most
    cdef public bint may_repeat
    cdef readonly Table table
    cdef bint is_known(self) noexcept
    cdef bint found(self) except -1

cdef class Counter(Join):
    cdef readonly long long instances
    cdef double rows
    cdef bint found(self) except -1
    @cython.locals(instances=double)
    cpdef tuple estimate(self, Plan plan, int probes)
    cdef double probe(self, Step step) except -1
    @cython.locals(turns=cython.longlong)
    cdef long long choose(self, Step step, double paths) except -1
