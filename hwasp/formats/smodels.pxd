cimport cython

from hwasp.formats.builder cimport Builder
from hwasp.program.constants cimport CHOICE, DISJUNCTION, EXTERNAL_FALSE, EXTERNAL_FREE, EXTERNAL_RELEASE, MAX_ATOM, MAX_INT
from hwasp.formats.scanner cimport Scanner

cdef int END, BASIC, CARDINALITY, CHOOSING, WEIGHT, MINIMIZE, DISJUNCTIVE, NEW_STEP, ASSIGN_EXTERNAL, RELEASE_EXTERNAL

@cython.final
cdef class SmodelsParser:
    cdef Scanner scanner
    cdef Builder builder
    cdef readonly bint has_statement_atoms

    @cython.locals(kind=int, _=int)
    cdef bint rule(self) except -1
    cdef int count(self) except -1
    @cython.locals(size=int, negatives=int, index=int, atom=int)
    cdef int body(self) except -1
    @cython.locals(size=int, negatives=int, bound=int, index=int, atom=int)
    cdef int weighted_body(self, bint has_weights) except -1
    @cython.locals(number=int)
    cdef int listed_atom(self, str missing) except -1
    @cython.locals(atom=int, name=bytes)
    cdef int symbols(self) except -1
    @cython.locals(atom=int)
    cdef int compute(self, bytes heading, int sign) except -1
    cdef bint heading(self, bytes heading) except -1
