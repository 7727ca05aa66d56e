cimport cython

from hwasp.core.constants cimport TRUE
from hwasp.vectors cimport ByteVec, IntVec

cdef int MAX_VARIABLES, MAX_SWEEPS, FREE_READS

@cython.final
cdef class Cnf:
    cdef readonly int variable_count
    cdef readonly IntVec clauses, units
    cdef readonly ByteVec values, frozen, is_body, is_claimed
    cdef ByteVec marks
    cdef IntVec short
    cdef readonly bint inconsistent
    cdef readonly long long clause_count
    cpdef int add_variable(self) except -1
    cdef int fix(self, int lit) except -1
    cpdef int add(self, IntVec literals) except -1
    cdef int add_binary(self, int first, int second) except -1
    cdef int keep(self, Py_ssize_t start, Py_ssize_t end) except -1
    cpdef int simplify(self, object pulse) except -1
    cpdef void freeze(self, int lit) noexcept
    cpdef int freeze_all(self, IntVec literals) except -1
