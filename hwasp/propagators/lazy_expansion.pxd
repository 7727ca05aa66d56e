cimport cython

from hwasp.core.solver cimport Solver
from hwasp.joins.join cimport Join, Plan
from hwasp.joins.terms cimport Terms
from hwasp.vectors cimport IntVec, RealVec

cdef int NO_RULE

cdef class Expansion(Join):
    cdef Solver solver
    cdef object plan_for
    cdef RealVec balances
    cdef int due_rule
    cdef IntVec clause
    cdef void charge(self, Plan plan, long long work) noexcept
    cdef bint is_due(self) noexcept
    cdef int expand(self) except -1
    cdef bint found(self) except -1
