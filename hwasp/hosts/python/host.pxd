from hwasp.driving.assignment cimport Assignment
from hwasp.driving.host cimport Host
from hwasp.driving.constants cimport (
    ACTIVITY, ANY_CONFLICTS, CHECK_ANSWER, EXHAUSTED, FACTOR, GET_CHOICE, GET_INFERENCES,
    GET_NEIGHBOURHOOD, GET_WATCHED_LITERALS, IMPROVED, ON_ANSWER, ON_ATOMS, ON_INCO_CHOICE,
    ON_LEARN_CLAUSE, ON_NEIGHBOURHOOD, ON_RESTART, ON_SEARCH, SIGN,
)
from hwasp.driving.literals cimport as_literal
from hwasp.driving.printing cimport divert, restore
from hwasp.vectors cimport IntVec

cdef class PythonHost(Host):
    cdef readonly object driver
    cdef object generator
    cdef list methods, misspelt
    cdef long long backjumps
    cdef int call(self, int method, object function, int lit) except -1
    cdef object notify(self, int method, object function, int lit)
    cdef object next_response(self)
    cdef int read_response(self, object response) except -1
    cdef int read_choice(self, object choice) except -1
    cdef void read_tuning(self, int kind, object values)
    cdef void read_consequences(self, object result)
    cdef void read_neighbourhood(self, object response)
    cdef IntVec read_literals(self, object literals)
    cdef int deliver(self, int method, int lit) except -1
