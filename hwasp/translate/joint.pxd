cimport cython

from hwasp.core.constants cimport FALSE, NO_LITERAL, TRUE
from hwasp.core.solver cimport Solver
from hwasp.translate.cnf cimport Cnf
from hwasp.translate.excerpt cimport Excerpt
from hwasp.translate.translation cimport Translation
from hwasp.vectors cimport IntVec

@cython.final
cdef class Joint:
    cdef Solver solver
    cdef Cnf cnf
    cdef readonly IntVec literals, added
    cdef readonly int binary_count, ternary_count
    cdef IntVec clause, clauses, units
    cpdef int match_variables(self, Excerpt excerpt, Translation step, Translation whole) except -1
    cpdef int match_in_order(self, Translation step) except -1
    cdef int match_constants(self, Translation step) except -1
    cdef int add_variables(self) except -1
    cdef int match(self, int lit, int solver_lit) except -1
    cdef int keep_clause(self) except -1
    cpdef int add_clauses(self) except -1

@cython.locals(cnf=Cnf)
cpdef Cnf formula_over(Solver solver)
