cimport cython

from hwasp.program.constants cimport ALWAYS, CHOICE, DISJUNCTION, MAX_ATOM
from hwasp.formats.numbering cimport Numbering
from hwasp.program.program cimport Program
from hwasp.formats.scanner cimport Scanner
from hwasp.vectors cimport IntVec, LongVec

@cython.final
cdef class Builder:
    cdef readonly Program program
    cdef readonly Numbering numbering
    cdef Scanner scanner
    cdef IntVec head, body, weight_rule_places, externals, assumptions
    cdef bytearray names
    cdef LongVec name_ends

    cdef int read_atom(self) except -1
    @cython.locals(number=int)
    cdef int read_literal(self) except? 0
    @cython.locals(start=Py_ssize_t, index=Py_ssize_t)
    cdef int add_rule(self, int kind) except -1
    cdef int add_unit_rule(self, int kind, int atom, int literal) except -1
    @cython.locals(atom=int, split=bint)
    cdef int add_weight_rule(self, int kind, int bound) except -1
    @cython.locals(index=Py_ssize_t)
    cdef int add_minimize(self, int priority) except -1
    cdef int add_cost(self, int priority, int literal, long long weight) except -1
    cdef int add_external(self, int atom, int value) except -1
    @cython.locals(atom=int)
    cdef int condition(self) except? 0
    cdef int show(self, bytes name, int condition) except -1
