cimport cython

from hwasp.formats.builder cimport Builder
from hwasp.program.constants cimport CHOICE, DISJUNCTION, EXTERNAL_FREE, EXTERNAL_RELEASE, MAX_INT, MIN_INT, MODIFY_FALSE, MODIFY_LEVEL
from hwasp.program.constants cimport ASSUME, COMMENT, EDGE, END, EXTERNAL, HEURISTIC, MINIMIZE, OUTPUT, PROJECT, RULE, THEORY
from hwasp.formats.scanner cimport Scanner
from hwasp.formats.theory_statements cimport TheoryStatements
from hwasp.vectors cimport IntVec

@cython.final
cdef class AspifParser:
    cdef Scanner scanner
    cdef Builder builder
    cdef dict nodes
    cdef int first_new
    cdef readonly list name_lines
    cdef TheoryStatements theory

    cdef int header(self) except -1
    cdef bint statement(self) except -1
    cdef int comment(self) except -1
    cdef int count(self) except -1
    @cython.locals(_=int)
    cdef int atoms(self, IntVec atoms) except -1
    @cython.locals(_=int)
    cdef int literals(self) except -1
    @cython.locals(_=int)
    cdef int weighted_literals(self, int lightest) except -1
    cdef int condition(self) except? 0
    @cython.locals(kind=int, bound=int)
    cdef int rule(self) except -1
    @cython.locals(size=Py_ssize_t, rest=bytes, name=bytes)
    cdef int output(self) except -1
    cdef int heuristic(self) except -1
    @cython.locals(_=int)
    cdef int edge(self) except -1
