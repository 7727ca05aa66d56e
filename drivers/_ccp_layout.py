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


def numbers(atoms: Atoms, predicate: str) -> list[int]:
    return [value for (value,) in atoms.get(predicate, {}) if isinstance(value, int)]


class Layout:
    """`colour[v][c]`, `bin[v][b]` and `area[v][a]` are the literals that a driver decides.

    What cannot be coloured is no vertex, and is left to the solver.
    """

    def __init__(self, atoms: Atoms) -> None:
        self.colour = options(atoms, "vertex_color/2")
        self.bin = options(atoms, "vertex_bin/2")
        self.area: Options = defaultdict(dict)
        for (area, vertex), lit in atoms.get("edge_matching_selected/2", {}).items():
            if vertex in self.colour:
                self.area[vertex][area] = lit

        self.vertices = list(self.colour)
        self.colours = sorted(set().union(*self.colour.values()))
        self.bins = sorted(set().union(*self.bin.values()))
        self.size = dict.fromkeys(self.vertices, 0)
        self.size |= {vertex: size for vertex, size in atoms["size/2"] if isinstance(size, int)}
        self.bin_size = min(numbers(atoms, "maxbinsize/1"), default=0)
        self.area_size = min(numbers(atoms, "maxborder/1"), default=len(self.area))
        self.path = {v: number for number in (1, 2) for (v,) in atoms.get(f"path{number}/1", {})}
        self.edges = [edge for edge in atoms["edge/2"] if self.colour.keys() >= set(edge)]
        self.neighbours: dict[Vertex, list[Vertex]] = defaultdict(list)
        for tail, head in self.edges:
            self.neighbours[tail].append(head)
            self.neighbours[head].append(tail)
