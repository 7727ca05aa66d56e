cimport cython

from hwasp.program.constants cimport DISJUNCTION, RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.vectors cimport IntVec

cdef int NO_RULE, OPAQUE

@cython.final
cdef class Definitions:
    cdef IntVec rules, weight_rules, places, latest, chain
    cdef Py_ssize_t end
    cdef readonly IntVec required
    cdef dict weight_places
    cdef int index_rules(self, IntVec is_true) except -1
    cpdef list body(self, int atom)
    cpdef list bodies(self, int atom)
    @cython.locals(start=Py_ssize_t, position=Py_ssize_t)
    cdef int chain_rules(self) except -1
    @cython.locals(at=cython.int)
    cdef list body_at(self, int place)
