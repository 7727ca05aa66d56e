"""What the callbacks get during the search. Libraries test for clingo's types."""

from collections.abc import Iterator
from typing import Any

import clingo
from clingo.util import Slice, SlicedSequence

from hwasp.hosts.clingo.requests import Requests
from hwasp.hosts.clingo.view import View


class Trail(clingo.Trail):
    def __init__(self, view: View) -> None:
        self._view = view

    def __len__(self) -> int:
        return self._view._trail_size()

    def __getitem__(self, slc: Any) -> Any:
        if isinstance(slc, slice):
            return SlicedSequence(self, Slice(slc))
        return self._view._trail_literal(range(len(self))[slc])

    def __iter__(self) -> Iterator[int]:
        return iter(list(map(self._view._trail_literal, range(len(self)))))

    def begin(self, level: int) -> int:
        return self._view._trail_start(level)

    def end(self, level: int) -> int:
        return self.begin(level + 1) if level < self._view.decision_level else len(self)


class Assignment(View, clingo.Assignment):
    def __len__(self) -> int:
        return self._variable_count()

    def __getitem__(self, slc: Any) -> Any:
        if isinstance(slc, slice):
            return SlicedSequence(self, Slice(slc))
        return range(1, len(self) + 1)[slc]

    def __iter__(self) -> Iterator[int]:
        return iter(range(1, len(self) + 1))

    @property
    def trail(self) -> Trail:
        return Trail(self)


class PropagateControl(Requests, clingo.PropagateControl):
    pass
