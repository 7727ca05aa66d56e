cimport cython

from hwasp.program.program cimport Program
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor

@cython.locals(
    rule=RuleCursor, weighted=WeightRuleCursor, last=int, position=int, is_count=bint,
    choices=int, disjunctions=int, counts=int, sums=int, terms=int, store=object,
)
cpdef dict census(Program program, start, end)

@cython.locals(rule=RuleCursor, weighted=WeightRuleCursor, position=int)
cpdef set only_negated(Program program)

@cython.locals(rule=RuleCursor, weighted=WeightRuleCursor, position=int, lowest=int)
cpdef int lowest_head(Program program, start) except -1
