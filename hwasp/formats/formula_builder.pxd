cimport cython

from hwasp.formats.builder cimport Builder
from hwasp.formats.scanner cimport Scanner
from hwasp.program.constants cimport CHOICE, MAX_ATOM, MAX_INT
from hwasp.program.program cimport Program

cdef int MAX_UNUSED_VARIABLES
cdef long long MAX_TOTAL_COST

@cython.final
cdef class FormulaBuilder:
    cdef Scanner scanner
    cdef Builder builder
    cdef int declared, variables, limit
    cdef long long literal_count, total_cost, declared_statements, statements, line
    cdef Py_ssize_t column

    cdef int read_variable_count(self) except -1
    cdef int read_statement_count(self, str what) except -1
    @cython.locals(variable=int, atom=int)
    cdef int literal(self, int number) except? 0
    cdef int atom(self, int variable) except -1
    cpdef int fresh(self) except -1
    cdef int count_cost(self, long long weight) except -1
    cdef int add_cost(self, int literal, long long weight) except -1
    @cython.locals(variable=int, atom=int, program=Program)
    cdef Program finish(self, str prefix)
