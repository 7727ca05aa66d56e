cimport cython

from hwasp.formats.formula_builder cimport FormulaBuilder
from hwasp.formats.linear_sum cimport LinearSum
from hwasp.formats.scanner cimport LARGEST_NUMBER, NINE, Scanner, ZERO
from hwasp.program.constants cimport MIN_INT
from hwasp.program.program cimport Program

cdef int STAR, SEMICOLON, LESS, EQUALS, GREATER, OPENING_BRACKET, CLOSING_BRACKET, VARIABLE, TILDE

@cython.final
cdef class OpbParser:
    cdef Scanner scanner
    cdef FormulaBuilder formula
    cdef LinearSum left_side, violations

    cdef bint more(self) except -1
    cdef int peek(self) except? -1
    cdef long long number(self, long long low, str what) except? MIN_INT
    cdef int expect(self, int character, str what) except -1
    @cython.locals(weight=cython.longlong)
    cdef int objective(self, int sign) except -1
    @cython.locals(cost=cython.longlong, coefficient=cython.longlong, bound=cython.longlong, head=int, relation=int, strict=bint)
    cdef int constraint(self) except -1
    @cython.locals(negated=bint, variable=int, literal=int, character=int)
    cdef int literal(self) except? 0
