cimport cython

from hwasp.program.constants cimport CHOICE, DISJUNCTION, EXTERNAL_FREE, EXTERNAL_RELEASE, EXTERNAL_TRUE, RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef int OPEN, FACT, REQUIRED, FORBIDDEN, DECLARED, USED, EXTERNAL_SIZE
cdef Py_ssize_t PULSE_MASK

@cython.final
cdef class Definitions:
    cdef ByteVec state, flags, watched
    cdef LongVec positive, negative
    cdef IntVec open_atoms, head, externals
    cdef dict values, support_counts, by_body, by_disjunct
    cdef set false_bodies
    cdef long long bound

    @cython.locals(kind=int, at=Py_ssize_t, weighted_at=Py_ssize_t, index=Py_ssize_t, seen=Py_ssize_t, declared=Py_ssize_t, steps=Py_ssize_t, body=Py_ssize_t, end=Py_ssize_t, rules=IntVec, weighted=IntVec)
    cdef int scan(self, Program program, IntVec places, object pulse) except -1
    cdef int declare(self, int atom, int value) except -1
    @cython.locals(atom=int, state=int)
    cdef int add_literal(self, int literal, long long weight) except -1
    @cython.locals(atom=int, index=Py_ssize_t, total=cython.longlong, reach=cython.longlong)
    cdef int end_rule(self, int kind) except -1
    @cython.locals(atom=int, index=Py_ssize_t, kept=Py_ssize_t, satisfied=bint)
    cdef void apply_rule(self, int kind, long long slack, long long spare)
    @cython.locals(index=Py_ssize_t)
    cdef int add_support(self, int kind, long long slack) except -1
    @cython.locals(atom=int)
    cdef void support_externals(self, int kind, object body)
    @cython.locals(atom=int, index=Py_ssize_t)
    cdef void add_constraint(self, long long slack)
    @cython.locals(index=Py_ssize_t)
    cdef int mark_used(self) except -1
    @cython.locals(atom=int)
    cdef object body_key(self, long long slack)
    cdef int withdraw(self, list supports) except -1

@cython.locals(definitions=Definitions)
cpdef list settle_externals(Program program, IntVec externals, IntVec places, object pulse)
@cython.locals(definitions=Definitions, watched=ByteVec, literal=int)
cpdef set defined_externals(Program program, list atoms, IntVec places, IntVec settled, object pulse)
