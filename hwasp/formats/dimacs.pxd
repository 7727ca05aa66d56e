cimport cython

from hwasp.formats.builder cimport Builder
from hwasp.program.constants cimport CHOICE, DISJUNCTION, MAX_ATOM, MAX_INT
from hwasp.program.program cimport Program
from hwasp.formats.scanner cimport Scanner

cdef int COMMENT, TRAILER, MAX_UNUSED_VARIABLES
cdef long long MAX_LONG

@cython.final
cdef class DimacsParser:
    cdef Scanner scanner
    cdef Builder builder
    cdef int variables, atom_count
    cdef long long declared, literal_count, hard_weight
    cdef bint weighted
    cdef readonly str warning

    cdef bint next_token(self) except -1
    cdef int header(self) except -1
    @cython.locals(weight=cython.longlong, literal=int)
    cdef int clause(self) except -1
    cdef int penalise(self, int weight) except -1
    @cython.locals(variable=int, program=Program)
    cdef Program finish(self)
