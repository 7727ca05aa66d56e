cimport cython

from hwasp.input.constants cimport CHOICE, DISJUNCTION, EXTERNAL_FREE, EXTERNAL_RELEASE, EXTERNAL_TRUE, RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.input.program cimport Program
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef int OPEN, FACT, REQUIRED, FORBIDDEN
cdef Py_ssize_t PULSE_MASK

@cython.final
cdef class Definitions:
    cdef ByteVec state, defined
    cdef LongVec positive, negative
    cdef IntVec open_atoms, head
    cdef long long bound

    @cython.locals(at=Py_ssize_t, weighted_at=Py_ssize_t, index=Py_ssize_t, seen=Py_ssize_t, steps=Py_ssize_t, body=Py_ssize_t, end=Py_ssize_t, rules=IntVec, weighted=IntVec)
    cdef int scan(self, Program program, IntVec places, object pulse) except -1
    @cython.locals(atom=int, state=int)
    cdef int add_literal(self, int literal, long long weight) except -1
    @cython.locals(atom=int, index=Py_ssize_t, total=cython.longlong, reach=cython.longlong)
    cdef int end_rule(self, int kind) except -1
    @cython.locals(atom=int, index=Py_ssize_t, kept=Py_ssize_t, satisfied=bint)
    cdef void apply_rule(self, int kind, long long slack)

@cython.locals(definitions=Definitions, index=Py_ssize_t)
cpdef list settle_externals(Program program, IntVec externals, IntVec places, object pulse)
