cimport cython

from hwasp.program.program cimport Program
from hwasp.translate.demand cimport Demand
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.vectors cimport ByteVec, IntVec

cdef int FLOOD_FACTOR, SEVERAL_DIVISOR

@cython.final
cdef class Survey:
    cdef ByteVec values, is_wide, may_recurse
    cdef IntVec rule_counts, originals, long_body_counts
    @cython.locals(positive=cython.int)
    cdef int note_rule(self, RuleCursor rule) except -1
    cdef int find_wide_atoms(self, Program program, long long threshold, object pulse) except -1
    cdef long long count_bodies(self, long long least) noexcept
