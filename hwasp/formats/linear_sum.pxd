cimport cython

from hwasp.formats.builder cimport Builder
from hwasp.formats.formula_builder cimport FormulaBuilder
from hwasp.program.constants cimport DISJUNCTION, MAX_INT
from hwasp.vectors cimport IntVec, LongVec

@cython.final
cdef class LinearSum:
    cdef FormulaBuilder formula
    cdef Builder builder
    cdef IntVec literals
    cdef LongVec weights
    cdef long long offset, total, lightest

    cdef void clear(self) noexcept
    cdef int add(self, int literal, long long coefficient) except -1
    cdef int derive_if_above(self, int head, long long bound) except -1
    cdef int derive_if_below(self, int head, long long bound) except -1
    @cython.locals(index=Py_ssize_t)
    cdef int derive(self, int head, int sign, long long bound) except -1
    cdef int derive_from_large(self, int head, int sign, long long bound) except -1
    cdef int begin_rule(self, int head) except -1
