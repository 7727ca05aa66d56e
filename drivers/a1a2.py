"""A1A2, for Combined Configuration: the matching of A1, extended by the colours and bins of A2."""

from collections.abc import Iterable

from _ccp_greedy import grow_colours, match_borders
from _ccp_layout import Layout
from _ccp_once import Once


class A1A2(Once):
    def partial_solution(self, layout: Layout) -> Iterable[int]:
        return [*match_borders(layout), *grow_colours(layout, layout.vertices)]
