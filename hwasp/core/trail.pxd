cimport cython

from hwasp.core.constants cimport DECIDED, FALSE, NO_CLAUSE, NO_LITERAL, TRUE
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class Trail:
    cdef readonly ByteVec values
    cdef readonly IntVec levels, reasons, details, positions, literals, level_starts, conflict
    cdef readonly int level, variable_count
    cdef int propagated, conflict_clause
    cdef readonly bint conflicting
    cdef int grow(self, int variable_count) except -1
    cdef void assign(self, int lit, int reason, int detail) noexcept
    cdef int open_level(self) except -1
    cdef void undo(self, int level) noexcept
    @cython.locals(kept=IntVec)
    cdef IntVec unfix(self, int size, int variable_count)
    cdef void shrink(self, int variable_count) noexcept
    cdef void repeat_last(self) noexcept
    cdef void start_conflict(self) noexcept
    cpdef int decision(self, int level) noexcept
    cdef int fixed_count(self) noexcept
    cpdef bint is_fixed(self, int lit) noexcept
    cpdef bint is_total(self) noexcept
