"""The one order of atoms by which all swaps compare answers.

Any order is sound, and a good one decides early. The atoms of an orbit stay together, in the order
of their things, so each orbit is a row such as `has(7,_)`. A few rows with costs come first, so
that used racks precede unused ones. Then comes a busy row, and next always the one that is
tied to the most rows so far. In a graph to be coloured, that begins with a clique.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cache

from hwasp.reasoning.symmetry.finder import Chain, Finder

# More rows with costs are penalties, which are settled late and would hold up all that follows.
MOST_COST_ROWS = 16
STARTS = 30  # of the busiest rows are tried as the first
OPENING_ROWS = 6  # decide which is best
TIED_ROWS = 100  # are chosen by their ties; the rest only by how busy they are


def ranked_atoms(finder: Finder, guessed: set[int], costs: Mapping[int, int]) -> dict[int, int]:
    """The rank of each atom that is worth comparing. `costs` has the weights of atoms."""
    places: Counter[int] = Counter()
    for chain in finder.chains:
        places.update(_places(chain))
    rows = defaultdict(list)
    for _, atom in sorted((places[atom], atom) for atom in places.keys() & {*guessed, *costs}):
        rows[finder.orbit(atom)].append(atom)
    costly = [orbit for orbit, row in rows.items() if row[0] in costs]
    first = sorted(costly, key=lambda orbit: -costs[rows[orbit][0]])
    if len(first) > MOST_COST_ROWS:
        first = []
    others = {orbit: row for orbit, row in rows.items() if row[0] in guessed and orbit not in first}
    atoms = (atom for orbit in first + _by_ties(finder, others) for atom in rows[orbit])
    return {atom: rank for rank, atom in enumerate(atoms)}


def _places(chain: Chain) -> dict[int, int]:
    """For each atom, a number that rises with the place of its thing in the chain."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    for place, swap in enumerate(chain):
        last.update(dict.fromkeys(swap, place))
    for place, swap in reversed(list(enumerate(chain))):
        first.update(dict.fromkeys(swap, place))
    return {atom: place + last[atom] for atom, place in first.items()}


def _by_ties(finder: Finder, rows: dict[int, list[int]]) -> list[int]:
    graph = finder.matcher.graph
    loads = {orbit: graph.load(row[0]) for orbit, row in rows.items()}
    by_load = sorted(rows, key=lambda orbit: -loads[orbit])

    @cache
    def partners(orbit: int) -> set[int]:
        return rows.keys() & set(map(finder.orbit, graph.partners(rows[orbit][0])))

    def grown(first: int, length: int) -> dict[int, int]:
        """Rows, each with its ties to the earlier ones."""
        order, ties = dict[int, int](), Counter({first: 0})
        while ties and len(order) < length:
            best = max(ties, key=lambda orbit: (ties[orbit], loads[orbit]))
            order[best] = ties.pop(best)
            ties.update(partners(best) - order.keys())
        return order

    def worth(first: int) -> tuple[list[int], int]:
        order = grown(first, OPENING_ROWS)
        return list(order.values()), sum(map(loads.__getitem__, order))

    order = grown(max(by_load[:STARTS], key=worth), TIED_ROWS) if rows else {}
    return [*order, *(orbit for orbit in by_load if orbit not in order)]
