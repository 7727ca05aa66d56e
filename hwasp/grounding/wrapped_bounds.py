"""Bounds that gringo has wrapped around, in aggregates whose sums can pass 32 bits.

gringo takes the greatest number for the greatest sum. To say that a sum is outside the values from
some bound up to that one, it also admits the sums from one more on, and that is the least number.
It adds each negative weight to a bound too, and negates its literal, so these tell how far off a
bound can be.
"""

import cython

from hwasp.errors import InputError

if not cython.compiled:
    from hwasp.program.constants import MAX_INT, MIN_INT, WEIGHT_RULE_HEADER
    from hwasp.program.program import Program

OVERFLOW = (
    "error: integer overflow: the weights of a #sum add up to more than 32 bits, and gringo cannot"
    " compare that with its bounds; use a coarser unit"
)


def mend_bounds(program: Program, start: int, may_mend: bool) -> None:
    """Of the weight rules from this place on. Raises InputError where the true one is lost."""
    data = program.weight_rules.data
    while start < program.weight_rules.size:
        bound, body = data[start + 1], start + WEIGHT_RULE_HEADER
        end = body + 2 * data[start + 2]
        total = negated = 0
        for position in range(body, end, 2):
            total += data[position + 1]
            negated += data[position + 1] if data[position] < 0 else 0
        if bound == MIN_INT and negated == 0 and may_mend:  # no sum is beyond the greatest
            data[start + 1] = 1
            for position in range(body, end, 2):
                data[position + 1] = 0
        elif negated > MAX_INT or bound < MIN_INT // 2 or (bound <= 0 and total > MAX_INT):
            raise InputError(OVERFLOW)
        start = end
