cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.trail cimport Trail
from hwasp.propagators.constants cimport CONDITION_COUNT, MISSING, NO_NODE, SUPPORT_HEADER
from hwasp.propagators.supports cimport Supports
from hwasp.vectors cimport ByteVec, IntVec

cdef int FEW_RIVALS

@cython.final
cdef class LoopFormula:
    cdef Trail trail
    cdef Supports supports
    cdef IntVec nodes, reason
    cdef ByteVec is_member, in_reason
    cdef int grow(self) except -1
    cdef void clear(self) noexcept
    cdef int admit(self, int node) except -1
    cdef bint is_internal(self, int support) noexcept
    cdef long long outside_weight(self, int support, bint false_too) noexcept
    cdef int false_condition(self, int support) noexcept
    cdef int explain(self) except -1
    cdef int explain_plain(self, int support) except -1
    cdef int explain_weighted(self, int support) except -1
    @cython.locals(rivals=IntVec)
    cdef int true_rival(self, int support) except -2
    cdef int blame(self, int lit) except -1
