"""A2, for Combined Configuration: grow one colour after another until its bins are full."""

from collections.abc import Iterable

from _ccp_greedy import grow_colours
from _ccp_layout import Layout
from _ccp_once import Once


class A2(Once):
    def partial_solution(self, layout: Layout) -> Iterable[int]:
        return grow_colours(layout, layout.vertices)
