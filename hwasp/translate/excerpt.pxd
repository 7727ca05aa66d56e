cimport cython

from hwasp.core.trail cimport Trail
from hwasp.program.constants cimport CHOICE, DISJUNCTION, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.vectors cimport IntVec

@cython.final
cdef class Excerpt:
    cdef readonly Program program
    cdef readonly int old_count, new_count
    cdef readonly IntVec imports
    cdef IntVec places
    cdef int renumber(self, IntVec literals, int start, int end, int step) except -1
    cpdef int atom(self, int atom) except -1
    cpdef IntVec own(self, IntVec atoms)
    cpdef IntVec settled(self, IntVec atom_literals, Trail trail, set externals)
    cpdef int add_inputs(
        self, IntVec externals, set defined, IntVec atom_literals, Trail trail
    ) except -1
    cdef int add_rule(self, int kind, int head_size, int atom) except -1
