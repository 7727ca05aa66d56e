"""Narrows a loop over sorted rows to those between two values, as in `A < B, B < C`."""

from functools import cmp_to_key, partial
from typing import Any

import cython

if not cython.compiled:
    from hwasp.joins.constants import ORDER
    from hwasp.joins.tables import Index, Table
    from hwasp.joins.terms import Terms
    from hwasp.vectors import IntVec, LongVec


def sorted_by(table: "Table", column: int, terms: "Terms") -> "Table":
    cells, width, literals = table.cells.tolist(), table.width, table.literals.tolist()
    compare: Any = partial(terms.result, ORDER)
    in_order = sorted(set(cells[column::width]), key=cmp_to_key(compare))
    ranks = {value: rank for rank, value in enumerate(in_order)}
    rows = sorted(range(len(table)), key=[ranks[key] for key in cells[column::width]].__getitem__)
    new_cells = LongVec([cell for row in rows for cell in cells[row * width : (row + 1) * width]])
    return Table(width, new_cells, IntVec([literals[row] for row in rows]))


def first_reaching(
    index: "Index", column: int, start: int, end: int, value: int, order: int, terms: "Terms"
) -> int:
    """The first position whose cell is at least the value, or with an `order` of 1 above it."""
    while start < end:
        middle = (start + end) >> 1
        if (
            terms.order(index.cells.data[index.rows.data[middle] * index.width + column], value)
            < order
        ):
            start = middle + 1
        else:
            end = middle
    return start
