"""Hands gringo the facts that our joins have derived.

gringo takes longer to store a tuple than to make a fact of it. So where many rows differ only in
their last value, it gets a tuple for what they share, and then asks for those values.
"""

from collections import defaultdict

import clingo

from hwasp.grounding.lazy.domains import Domains
from hwasp.joins.tables import Table

LEAST_GROUP = 32  # rows on average, to pay for a call from gringo


class DerivedFacts:
    def __init__(self, table: Table, domains: Domains) -> None:
        self.table, self.domains = table, domains
        groups = defaultdict(list)
        cells, width = table.cells.tolist(), table.width
        for end in range(width - 1, len(cells), width) if width > 1 else ():
            groups[tuple(cells[end + 1 - width : end])].append(cells[end])
        self.groups = list(groups.items()) if len(groups) * LEAST_GROUP <= len(table) else []

    def answer(self, question: str, *arguments: clingo.Symbol) -> list[clingo.Symbol]:
        symbol_of = self.domains.symbol_of
        if question == "#derived":
            return [] if self.groups else self.domains.tuples(self.table)
        if question == "#lasts":
            return list(map(symbol_of, self.groups[arguments[0].number][1]))
        return [
            clingo.Tuple_([clingo.Number(number), *map(symbol_of, shared)])
            for number, (shared, _) in enumerate(self.groups)
        ]
