"""Joins what the grounder kept lazy to the ground program."""

from collections.abc import Callable, Collection
from typing import Any

from hwasp.formats.numbering import Numbering
from hwasp.grounding.lazy.kept import Kept
from hwasp.grounding.lazy.private_heads import claim_heads, renumbered
from hwasp.joins.collecting import values_of_facts
from hwasp.joins.lazy_program import LazyProgram, LazyRule, Origin
from hwasp.joins.tables import Table
from hwasp.joins.views import Views
from hwasp.program.atom_names import add_disjunction
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.vectors import IntVec


def assemble(
    program: Program,
    result: Kept,
    numbering: Numbering,
    relocate: Callable[[str], str],
    ask: Callable[[tuple[Any, ...]], Any],
    pulse: Pulse,
) -> LazyProgram:
    """`ask` calls the grounder."""
    kept, numbered_tables, terms = result
    first_private = program.atom_count + 1
    predicates = {
        signature: Table(table.width, table.cells, renumbered(table.literals, numbering))
        for signature, table in numbered_tables.items()
    }

    def any_of(literals: list[int]) -> int:
        return 2 * add_disjunction(program, [lit >> 1 for lit in literals])

    def reground(true_atoms: Collection[int]) -> list[dict[int, str]]:
        results = ask(("reground", list(map(numbering.number_of, true_atoms))))
        return [{numbering.find(number): each[number] for number in each} for each in results]

    views = Views(predicates.__getitem__, any_of, terms, values_of_facts(2 * first_private), pulse)
    rules = []
    for rule, marker, place, *story in kept:
        tables = [views[atom] for atom in rule.body]
        first, heads, head_table = program.atom_count + 1, IntVec(), None
        if rule.head:
            head_table = claim_heads(program, numbering.find(marker), views[rule.head], heads)
        file, line, _ = relocate(place).rsplit(":", 2)
        origin = Origin(file, int(line), *story)
        private_heads = range(first, first + len(heads))
        rules.append(LazyRule(origin, rule, tables, head_table, private_heads, heads))
        pulse()
    return LazyProgram(rules, terms, range(first_private, program.atom_count + 1), reground)
