cimport cython

from hwasp.formats.builder cimport Builder
from hwasp.formats.formula_builder cimport FormulaBuilder
from hwasp.formats.scanner cimport LARGEST_NUMBER, Scanner
from hwasp.program.constants cimport DISJUNCTION, MIN_INT
from hwasp.program.program cimport Program

cdef int COMMENT, TRAILER, HARD_MARK, HEADER_MARK, HARD

@cython.final
cdef class DimacsParser:
    cdef Scanner scanner
    cdef FormulaBuilder formula
    cdef Builder builder
    cdef long long top
    cdef bint weighted

    cdef bint next_token(self) except -1
    cdef int header(self) except -1
    @cython.locals(weight=cython.longlong)
    cdef long long weight(self) except? MIN_INT
    @cython.locals(weight=cython.longlong, number=int, atom=int)
    cdef int clause(self) except -1
