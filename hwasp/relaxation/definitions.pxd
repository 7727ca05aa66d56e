cimport cython

from hwasp.core.lists cimport Lists
from hwasp.program.constants cimport CHOICE, RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.relaxation.speakers cimport Speakers
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.translate.translation cimport Translation
from hwasp.vectors cimport ByteVec, IntVec

cdef int NO_LADDER, LEAST_RUNGS, LONGEST_COMPARED_BODY

@cython.final
cdef class Definitions:
    cdef Program program
    cdef readonly Speakers speakers
    cdef IntVec atom_literals, ladder_of
    cdef ByteVec is_input
    cdef Lists rules_of, atoms_of, ladders
    cdef int literal(self, int literal) noexcept
    cdef bint is_normal(self, int rule) noexcept
    cdef bint has_one_rule(self, int atom) noexcept
    cdef int first_rule(self, int atom) noexcept
    cdef int index_rules(self, object pulse) except -1
    cdef int merge_equivalents(self) except -1
    cdef bint implies_all(self, int literal, int start, int end) noexcept
    cdef bint needs(self, int atom, int literal) noexcept
    @cython.locals(offset=cython.int, ladder=cython.int)
    cdef int find_ladders(self, object pulse) except -1
