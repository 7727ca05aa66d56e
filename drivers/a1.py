"""A1, for Combined Configuration: match each border element to the emptiest of its areas."""

from collections.abc import Iterable

from _ccp_greedy import match_borders
from _ccp_layout import Layout
from _ccp_once import Once


class A1(Once):
    def partial_solution(self, layout: Layout) -> Iterable[int]:
        return match_borders(layout)
