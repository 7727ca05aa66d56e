"""The greedy methods A1 and A2 of Gebser, Ryabokon and Schenner, and the order of A2FO."""

from collections import Counter, deque
from collections.abc import Callable, Iterator
from itertools import islice

from _ccp_layout import Area, Layout, Vertex


def match_borders(layout: Layout) -> Iterator[int]:
    """A1: each border element joins the area that has the fewest elements so far."""
    members: Counter[Area] = Counter()
    for areas in layout.area.values():
        area = min(areas, key=members.__getitem__)
        members[area] += 1
        yield areas[area]


def grow_colours(
    layout: Layout, order: list[Vertex], is_false: Callable[[int], bool] = lambda lit: False
) -> Iterator[int]:
    """A2: grow each colour breadth-first from the first vertex left, and fill its bins by best fit.

    A literal that `is_false` is passed over. All others are taken to hold once they are yielded.
    """
    left = dict.fromkeys(order)

    def may_take(vertex: Vertex) -> bool:
        lit = layout.colour[vertex].get(colour)
        return vertex in left and lit is not None and not is_false(lit)

    def best_fit(vertex: Vertex) -> int | None:
        size, bins = layout.size[vertex], layout.bin[vertex]
        fitting = (b for b, lit in bins.items() if size <= room[b] and not is_false(lit))
        return min(fitting, key=room.__getitem__, default=None)

    for colour in layout.colours:
        room = dict.fromkeys(layout.bins, layout.bin_size)
        queue = deque(islice(filter(may_take, left), 1))
        while queue:
            vertex = queue.popleft()
            if not may_take(vertex) or best_fit(vertex) is None:
                continue
            yield layout.colour[vertex][colour]
            del left[vertex]
            queue += layout.neighbours[vertex]
            # Propagating the colour may have ruled bins out, so look again.
            if (chosen := best_fit(vertex)) is not None:
                yield layout.bin[vertex][chosen]
                room[chosen] -= layout.size[vertex]


def scores(layout: Layout) -> dict[Vertex, int]:
    """Two points for a source or sink, and one for lying on a path."""
    ends = {tail for tail, _ in layout.edges} ^ {head for _, head in layout.edges}
    return {vertex: 2 * (vertex in ends) + (vertex in layout.path) for vertex in layout.vertices}


def nearest_first(layout: Layout, start: Vertex) -> list[Vertex]:
    """Breaks ties of the score, which the paper leaves open: a sweep strands fewer vertices."""
    found, seen = [start], {start}
    for vertex in found:
        new = [other for other in layout.neighbours[vertex] if other not in seen]
        seen.update(new)
        found += new
    return found + [vertex for vertex in layout.vertices if vertex not in seen]


def orderings(layout: Layout) -> Iterator[list[Vertex]]:
    """One ordering for each scoring vertex: itself, and then the others by falling score.

    Ties go to the nearest, as a sweep leaves fewer scraps that each use up a colour.
    """
    score = scores(layout)
    for start in sorted(filter(score.get, score), key=score.__getitem__, reverse=True):
        _, *others = nearest_first(layout, start)
        yield [start, *sorted(others, key=score.__getitem__, reverse=True)]
