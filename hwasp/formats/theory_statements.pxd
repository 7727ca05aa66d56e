cimport cython

from hwasp.formats.builder cimport Builder
from hwasp.formats.scanner cimport Scanner
from hwasp.program.constants cimport (
    DISJUNCTION, EXTERNAL_FREE, MAX_ATOM, MAX_INT, MIN_INT, RULE_HEADER, THEORY_ATOM,
    THEORY_COMPOUND, THEORY_ELEMENT, THEORY_GUARDED_ATOM, THEORY_NUMBER, THEORY_SYMBOL,
    WEIGHT_RULE_HEADER,
)
from hwasp.vectors cimport ByteVec, IntVec

@cython.final
cdef class TheoryStatements:
    cdef Scanner scanner
    cdef Builder builder
    cdef dict terms, term_places, elements, all_elements
    cdef object theory
    cdef list atoms
    cdef int fact, first_term
    @cython.locals(kind=int)
    cdef int read(self) except -1
    cdef object known_id(self, dict known, str what)
    cdef object known_term(self)
    cdef tuple known_terms(self)
    cdef int count(self) except -1
    cdef str symbol(self)
    cdef tuple compound(self)
    @cython.locals(_=int, condition=int)
    cdef tuple element(self)
    @cython.locals(number=int)
    cdef tuple atom(self, bint is_guarded)
    cdef int truth(self) except -1
    @cython.locals(atom=int, at=Py_ssize_t, index=Py_ssize_t, settled=ByteVec, rules=IntVec)
    cdef int free_undefined_atoms(self, int first_new) except -1
