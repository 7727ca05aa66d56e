cimport cython

from hwasp.core.constants cimport NO_LITERAL
from hwasp.core.solver cimport Solver
from hwasp.driving.assignment cimport Assignment
from hwasp.driving.constants cimport (
    ACTIVITY, ANY_CONFLICTS, ANY_SIGN, CHECK_ANSWER, CHOICE, FALLBACK, FIRM_CLAUSE, GET_CHOICE,
    GET_INFERENCES, GET_NEIGHBOURHOOD, INFERENCE, KEEP, NO_RESPONSE, SIGN, TENTATIVE_CLAUSE, UNROLL,
)
from hwasp.driving.literals cimport LiteralMap
from hwasp.vectors cimport IntVec

cdef double MAX_SCORE

@cython.final
cdef class Reply:
    cdef Assignment assignment
    cdef Solver solver
    cdef LiteralMap map
    cdef IntVec literals, lemmas
    cdef set inferred
    cdef readonly tuple neighbourhood
    cdef public list transcript
    cdef public object kind_name
    cdef int method, kind
    cdef long long number
    cdef readonly long long tunings
    cdef int begin(self, int method) except -1
    cdef inline int note(self, int kind, int lit, double value, IntVec literals) except -1
    cdef int respond(self, int kind) except -1
    cdef int choose(self, int lit, bint any_sign) except -1
    cdef int unroll(self, int lit) except -1
    cdef int fall_back(self, long long choices) except -1
    cdef int tune(self, int kind, int lit, double value) except -1
    cdef int add_clause(self, IntVec literals, bint tentative) except -1
    cdef int infer(self, int lit, IntVec reason) except -1
    @cython.locals(kept=IntVec)
    cdef int keep(self, IntVec literals, long long conflicts) except -1
    cdef IntVec open_lemma(self, int kind, int size)
