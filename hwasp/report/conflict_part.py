"""What the report says of conflicts: the atoms, predicates and arguments that they gather on."""

from collections import Counter

from hwasp.program.atom_names import ATOM
from hwasp.program.terms import split_arguments
from hwasp.report.digest import Digest
from hwasp.report.markup import Part, Row, Share, Words, percent, section, table

ROWS = 12
BUSIEST_PREDICATES = 3
LEADING_VALUES = 5
MOST_ARGUMENTS = 8
LONGEST_VALUE = 30


def parts_of(atom: str) -> tuple[str, list[str]]:
    """Its predicate and its arguments. A shown term that is no atom stands for itself."""
    if not (parts := ATOM.fullmatch(atom)):
        return atom, []
    arguments = list(split_arguments(parts[2]))
    return f"{parts[1]}/{len(arguments)}", arguments


def by_predicate(counts: Counter[str]) -> Counter[str]:
    sums: Counter[str] = Counter()
    for atom, count in counts.items():
        sums[parts_of(atom)[0]] += count
    return sums


def conflict_tables(digest: Digest) -> str:
    counts = [digest.in_conflicts, digest.choices["driver"], digest.choices["default"]]

    def ranking(kind: str, tallies: list[Counter[str]], whole: int, note: str) -> str:
        involved, by_driver, by_default = tallies
        rows: list[Row] = [
            (name, [Share(count, whole), by_driver[name], by_default[name]])
            for name, count in involved.most_common(ROWS)
        ]
        headings = [kind, "In conflicts", "Driver chose", "Default chose"]
        return section(f"{kind}s most often in conflicts", note, table(headings, rows))

    atoms = ranking("Atom", counts, digest.conflicts, "The bar is the share of all conflicts.")
    sums = [by_predicate(count) for count in counts]
    return atoms + ranking("Predicate", sums, sums[0].total(), "Sums over their atoms.")


def argument_table(digest: Digest) -> str:
    places: dict[str, list[Counter[str]]] = {}
    for atom, count in digest.in_conflicts.items():
        predicate, arguments = parts_of(atom)
        if arguments and predicate not in places:
            places[predicate] = [Counter() for _ in arguments[:MOST_ARGUMENTS]]
        for values, value in zip(places.get(predicate, ()), arguments, strict=False):
            values[value] += count
    rows: list[Row] = []
    for predicate in sorted(places, key=lambda name: -places[name][0].total())[:BUSIEST_PREDICATES]:
        for place, values in enumerate(places[predicate], 1):
            leaders, whole = values.most_common(LEADING_VALUES), values.total()
            listed = ", ".join(
                f"{shortened(value)}\N{NO-BREAK SPACE}({percent(count, whole)})"
                for value, count in leaders
            )
            together = Part(sum(count for _, count in leaders), whole)
            even = percent(len(leaders), len(values))
            rows.append((predicate, [Words(place), len(values), Words(listed), together, even]))
    note = (
        "For the busiest predicates, the values that their atoms in conflicts have most often. "
        "Where a few have far more than an even share, try deciding those first."
    )
    headings = ["Predicate", Words("Argument"), "Values met", Words("Most often")]
    headings += ["Together", "If even"]
    return section("Arguments in conflicts", note, table(headings, rows)) if rows else ""


def shortened(value: str) -> str:
    return value if len(value) <= LONGEST_VALUE else value[: LONGEST_VALUE - 1] + "…"
