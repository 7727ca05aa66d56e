"""Gives the external atoms of a rewritten program their meaning."""

import pickle
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from hwasp.formats.numbering import Numbering
from hwasp.grounding.lazy.private_heads import renumbered
from hwasp.grounding.totals import sites
from hwasp.grounding.totals.averages import Averages
from hwasp.grounding.totals.definitions import Definitions
from hwasp.grounding.totals.linear import Linear
from hwasp.grounding.totals.logic import Logic
from hwasp.grounding.totals.quantities import LARGEST
from hwasp.grounding.totals.sites import PREFIX, Site, Unfit
from hwasp.grounding.totals.tuples import Row
from hwasp.grounding.totals.values import Value, Values
from hwasp.joins.constants import FAILS, HOLDS
from hwasp.joins.terms import CONSTANT, FUNCTION, INFIMUM, STRING, SUPREMUM, is_number
from hwasp.program import terms as texts
from hwasp.program.constants import ALWAYS
from hwasp.program.program import Program
from hwasp.program.shown_names import ShownNames
from hwasp.program.totals import Checked, Reading, Totals
from hwasp.pulse import Pulse
from hwasp.vectors import IntVec, LongVec

MOST_DEPTH = 8  # of rules that are seen through
PULSE_MASK = 0x3FF
MODE_NEEDS_ATOMS = (
    "it is shown, and consequences, projection and --repair need its atoms; hide it with #show"
)


class Assembly:
    """`result` is that of `Stage`, and `ask` calls the grounder. Raises Unfit."""

    def __init__(
        self,
        program: Program,
        result: bytes,
        numbering: Numbering,
        relocate: Callable[[str], str],
        pulse: Pulse,
    ) -> None:
        all_sites, self.tables, self.terms, self.predicates, numbered = pickle.loads(result)
        self.sites: list[Site] = [site._replace(place=relocate(site.place)) for site in all_sites]
        self.program, self.numbering, self.pulse = program, numbering, pulse
        self.tests: dict[int, tuple[Site, Sequence[int]]] = {}
        self.given: list[int] = []  # atoms that always hold
        self.counts: dict[int, int] = {}  # of the aggregates, by site
        for number, site in enumerate(self.sites):
            for atom, arguments in self.rows(sites.site_name(number)):
                if site.kind == sites.TEST:
                    self.tests[atom] = site, arguments
                else:
                    self.given.append(atom)
                    self.counts[number] = self.counts.get(number, 0) + 1
        self.definitions = Definitions(program, IntVec(self.given))
        self.logic = Logic(program)
        self.meanings = dict.fromkeys([ALWAYS, *self.given], self.logic.true)
        self.elements: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        for atom, (handle, weight, rest) in self.rows(sites.ELEMENTS):
            self.elements[handle].append((weight, rest, atom))
        self.values = Values(
            self.logic, self.terms, self.sites, self.rows_of, cache(self.bodies), numbered
        )

    def rows(self, name: str) -> Iterator[tuple[int, Sequence[int]]]:
        """A fact has the atom ALWAYS."""
        if name in self.tables:
            table = self.tables[name]
            cells, width = table.cells.tolist(), table.width
            for row, lit in enumerate(renumbered(table.literals, self.numbering)):
                if row & PULSE_MASK == 0:
                    self.pulse()
                if lit != FAILS:
                    yield (
                        ALWAYS if lit == HOLDS else lit >> 1,
                        cells[row * width : (row + 1) * width],
                    )

    def rows_of(self, handle: int) -> list[Row]:
        self.pulse()
        elements = self.elements.get(handle, ())
        return [Row(weight, rest, self.meaning(atom)) for weight, rest, atom in elements]

    def bodies(self, atom: int) -> list[list[int]] | None:
        bodies = self.definitions.bodies(atom)
        return bodies and [list(map(self.meaning, body)) for body in bodies]

    def meaning(self, lit: int, depth: int = 0) -> int:
        """An equivalent literal, the plainest that is known."""
        logic, atom = self.logic, abs(lit)
        if atom not in self.meanings:
            self.meanings[atom] = atom
            if atom in self.tests:
                self.meanings[atom] = self.values.test(*self.tests[atom])
            elif depth < MOST_DEPTH and (body := self.definitions.body(atom)) is not None:
                parts = {self.meaning(each, depth + 1) for each in body} - {logic.true}
                if len(parts) == 1:
                    self.meanings[atom] = parts.pop()
                elif not parts or -logic.true in parts:
                    self.meanings[atom] = logic.all_of(parts)
                else:
                    logic.note_conjunction(atom, parts)
        return self.meanings[atom] if lit >= 0 else -self.meanings[atom]

    def totals(
        self,
        taken: Iterable[tuple[str, int]],
        shows_atoms: bool,
        ask: Callable[[tuple[Any, ...]], Any],
    ) -> Totals:
        """`taken` has the shown names with a made-up part, and their conditions.

        With `shows_atoms`, all that is shown must be an atom of the program.
        """
        numbering = self.numbering

        def recheck(true_atoms: Collection[int]) -> Checked | None:
            return ask(("recheck", list(map(numbering.number_of, true_atoms))))  # type: ignore[no-any-return]

        self.values.settle_numbered()
        totals = Totals(self.predicates, recheck)
        for name, condition in taken:
            if name.startswith(sites.SHOWN) or not name.startswith(PREFIX):
                self.show(totals, name, condition, shows_atoms)
        for atom in self.given:
            self.logic.add_rule(atom, ())
        for count, atom in enumerate(self.tests):
            if count & PULSE_MASK == 0:
                self.pulse()
            self.logic.add_rule(atom, [self.meaning(atom)])
        self.add_costs()
        self.add_figures(totals)
        self.add_averages()
        for form, place in self.values.wide:
            totals.wide.append((self.reading(totals, self.values.number(form)), place))
        return totals

    def add_costs(self) -> None:
        rows, places = defaultdict(list), defaultdict(list)
        for atom, (site, priority, weight, rest) in self.rows(sites.COSTS):
            if is_number(priority) and (is_number(weight) or self.values.site_of(weight)):
                rows[priority].append(Row(weight, rest, self.meaning(atom)))
                places[priority].append(self.sites[site])
        for priority, all_sites in places.items():
            self.values.enter(max(all_sites, key=lambda site: len(site.sources)))
            cost = self.values.fitting(self.values.sum(rows[priority]), LARGEST)
            self.logic.add_cost(priority, self.values.quantities.with_spreads(cost))

    def add_averages(self) -> None:
        families = defaultdict(list)
        for handle in self.elements:
            if (value := self.values.value(handle)) and value.form.terms:
                families[self.values.site_of(handle)].append(value.form)
        if any(len(forms) > 1 for forms in families.values()):
            required = map(self.meaning, self.definitions.required)
            averages = Averages(self.logic, self.definitions, required)
            for forms in families.values():
                averages.bound_close_ones(forms)
            for greatest, forms in self.values.quantities.maxima:
                averages.bound_greatest(greatest, forms)

    def add_figures(self, totals: Totals) -> None:
        extents: dict[Site, list[int]] = defaultdict(list)
        for handle in self.elements:
            value, site = self.values.value(handle), self.values.site_of(handle)
            assert value and site
            extents[site] += self.logic.extent(value.form)
        for number, count in self.counts.items():
            site = self.sites[number]
            if site.kind == sites.AGGREGATE:
                file, line, _ = site.place.rsplit(":", 2)
                ends = {
                    "least": min(extents[site], default=0),
                    "greatest": max(extents[site], default=0),
                }
                totals.figures.append(
                    {"file": file, "line": int(line), "rule": site.text, "count": count, **ends}
                )

    def show(self, totals: Totals, name: str, condition: int, shows_atoms: bool) -> None:
        is_term = name.startswith(sites.SHOWN)
        text = name[len(sites.SHOWN) + 1 : -1] if is_term else name
        pieces: list[str | Reading] = []
        while (start := text.find(PREFIX)) >= 0:
            end = start + len(_first_term(text[start:]))
            handle = self.parsed(texts.Term(text[start:end]))
            value, site = self.values.value(handle), self.values.site_of(handle)
            assert value and site
            if shows_atoms:
                raise Unfit(site.sources, site.place, MODE_NEEDS_ATOMS)
            pieces += text[:start], self.reading(totals, value)
            text = text[end:]
        if shows_atoms:
            raise Unfit(
                frozenset().union(*(site.sources for site in self.sites)), "", MODE_NEEDS_ATOMS
            )
        totals.shown.append((totals.watch([self.meaning(condition)]), is_term, [*pieces, text]))

    def reading(self, totals: Totals, value: Value) -> Reading:
        form: Linear = value.form
        atoms = [key for key in form.terms if key > 0]
        variables = [(self.logic.number(key), c) for key, c in form.terms.items() if key < 0]
        start = totals.watch([value.is_bottom, value.is_top, *atoms])
        return Reading(start, form.constant, [form.terms[atom] for atom in atoms], variables)

    def parsed(self, term: "int | texts.Term") -> int:
        if isinstance(term, int):
            return term
        if term.string is not None:
            return self.terms.make((STRING, False, 0, term.string))  # type: ignore[no-any-return]
        if term.startswith("#"):
            return self.terms.make((INFIMUM if term == "#inf" else SUPREMUM, False, 0, ""))  # type: ignore[no-any-return]
        arguments = list(map(self.parsed, term.arguments))
        functor = (
            FUNCTION if arguments else CONSTANT,
            term[0] == "-",
            len(arguments),
            term.name.lstrip("-"),
        )
        return self.terms.make(functor, arguments)  # type: ignore[no-any-return]


def take_shown_names(program: Program) -> list[tuple[str, int]]:
    """Takes out each name with a made-up part."""
    names = program.shown_names
    assert isinstance(names, ShownNames)
    ends = names.ends.tolist()
    found = {
        bisect_right(ends, match.start()) - 1 for match in re.finditer(PREFIX.encode(), names.text)
    }
    conditions = program.shown.tolist()
    kept = [index for index in range(len(conditions)) if index not in found]
    parts = [names.text[ends[index] : ends[index + 1]] for index in kept]
    program.shown.assign(IntVec(map(conditions.__getitem__, kept)))
    program.shown_names = ShownNames(
        bytearray().join(parts), LongVec(accumulate(map(len, parts), initial=0))
    )
    return [(names[index], conditions[index]) for index in sorted(found)]


def _first_term(text: str) -> str:
    depth = 0
    for mark in texts.PUNCTUATION.finditer(text):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if depth < 0 or (depth == 0 and mark[0] == ","):
            return text[: mark.start()]
    return text
