"""A Combined Configuration instance and its literals, as every CCP driver sees them."""

from collections import defaultdict
from typing import Any

from hwasp import Atoms

Vertex = int | str
Area = int | str
Options = dict[Vertex, dict[Any, int]]
NEEDS: tuple[str, ...] = ("vertex_color/2", "vertex_bin/2", "edge/2", "size/2", "maxbinsize/1")


def options(atoms: Atoms, predicate: str) -> Options:
    """The literals of a binary predicate, by first and then by second argument."""
    grouped: Options = defaultdict(dict)
    for (first, second), lit in atoms[predicate].items():
        grouped[first][second] = lit
    return grouped


class Layout:
    """`colour[v][c]`, `bin[v][b]` and `area[v][a]` are the literals that a driver decides."""

    def __init__(self, atoms: Atoms) -> None:
        self.colour = options(atoms, "vertex_color/2")
        self.bin = options(atoms, "vertex_bin/2")
        self.area: Options = defaultdict(dict)
        for (area, vertex), lit in atoms.get("edge_matching_selected/2", {}).items():
            self.area[vertex][area] = lit

        self.vertices = list(self.colour)
        self.colours = sorted(set().union(*self.colour.values()))
        self.bins = sorted(set().union(*self.bin.values()))
        self.size = dict.fromkeys(self.vertices, 0) | {v: int(s) for v, s in atoms["size/2"]}
        self.bin_size = min(int(size) for (size,) in atoms["maxbinsize/1"])
        limits = [int(limit) for (limit,) in atoms.get("maxborder/1", {})]
        self.area_size = min(limits, default=len(self.area))
        self.path = {v: number for number in (1, 2) for (v,) in atoms.get(f"path{number}/1", {})}
        self.edges = list(atoms["edge/2"])
        self.neighbours: dict[Vertex, list[Vertex]] = defaultdict(list)
        for tail, head in self.edges:
            self.neighbours[tail].append(head)
            self.neighbours[head].append(tail)
