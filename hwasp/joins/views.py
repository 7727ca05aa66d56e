"""The rows of a predicate that fit an atom's pattern, with a column for each of its variables."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from hwasp.joins.collecting import Collector
from hwasp.joins.constants import EQUAL, HOLDS
from hwasp.joins.planning import Part, Planner
from hwasp.joins.rules import WILDCARD, Atom, Condition, Function, Rule, Signature, Term, subterms
from hwasp.joins.tables import Table
from hwasp.joins.terms import Terms
from hwasp.pulse import Pulse
from hwasp.vectors import ByteVec, IntVec, LongVec


class Views:
    """Atoms that differ only in the names of their variables share a table.

    `any_of` gives one literal for a disjunction of open ones, as `p(X,_)` needs.
    """

    def __init__(
        self,
        predicate: Callable[[Signature], Table],
        any_of: Callable[[list[int]], int],
        terms: Terms,
        values: ByteVec,
        pulse: Pulse,
    ) -> None:
        self.predicate = predicate
        self.any_of = any_of
        self.terms = terms
        self.values = values
        self.pulse = pulse
        self.tables: dict[Atom, Table] = {}

    def __getitem__(self, atom: Atom) -> Table:
        """The literals are those of the body, so those of a negative atom are negated."""
        atom = shape_of(atom)
        if atom not in self.tables:
            table = self.select(self.predicate(atom.signature), atom.pattern)
            if WILDCARD in subterms(atom.pattern):
                table = self.merged(table)
            self.tables[atom] = table.negated() if atom.is_negative else table
        return self.tables[atom]

    def select(self, table: Table, pattern: Sequence[Term]) -> Table:
        variables = Atom(("", 0, True), tuple(pattern)).variables()
        if variables == tuple(pattern):
            return table
        columns = tuple(f"column {column}" for column in range(table.width))
        unused = (f"unused {number}" for number in count())
        conditions = [
            Condition(EQUAL, column, _renamed(term, {}, unused))
            for column, term in zip(columns, pattern, strict=True)
        ]
        planner = Planner(Rule(conditions=tuple(conditions)), [])
        planner.loop_over(Part(0, columns, table))
        plan = planner.finish()
        outputs = [planner.bound[name] for name in variables]
        collector = Collector(self.terms, self.values, self.pulse, [0, *outputs], outputs)
        collector.run(plan, 0)
        return collector.table

    def merged(self, table: Table) -> Table:
        cells, width = table.cells.tolist(), table.width
        groups: dict[tuple[int, ...], list[int]] = {}
        for row, lit in enumerate(table.literals):
            groups.setdefault(tuple(cells[row * width : (row + 1) * width]), []).append(lit)
        literals = (
            min(group) if len(group) == 1 or HOLDS in group else self.any_of(group)
            for group in groups.values()
        )
        return Table(width, LongVec(cell for key in groups for cell in key), IntVec(literals))


def shape_of(atom: Atom) -> Atom:
    names = {WILDCARD: WILDCARD} | {name: str(at) for at, name in enumerate(atom.variables())}
    return atom._replace(pattern=tuple(_renamed(term, names, iter(())) for term in atom.pattern))


def _renamed(term: Term, names: dict[str, str], for_wildcards: Iterator[str]) -> Term:
    if isinstance(term, Function):
        operands = (_renamed(operand, names, for_wildcards) for operand in term.operands)
        return Function(term.functor, tuple(operands))
    if term == WILDCARD and term not in names:
        return next(for_wildcards)
    return names.get(term, term) if isinstance(term, str) else term
