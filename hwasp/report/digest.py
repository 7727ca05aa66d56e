"""What the report needs of a trace, gathered in one pass."""

import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from hwasp.errors import InputError
from hwasp.report.choice_tree import ChoiceTree, Turn
from hwasp.report.timeline import Timeline
from hwasp.report.trace_file import Event, read_trace

CHOOSERS = ("driver", "default")
LARGEST_FIGURE = 2**31  # of seconds or of depth; no run comes near it


class Target(NamedTuple):
    """The answer that choices are held against: the first one, or the first of the best."""

    costs: list[int]
    true_atoms: set[str]
    choice_count: int  # the driver's choices before it


class Digest:
    def __init__(self, header: Event) -> None:
        self.inputs = [str(name) for name in header["inputs"]]
        self.driver = header["driver"] and str(header["driver"])
        self.status: str | None = None  # none if the trace has no end
        self.time = 0.0
        self.timeline = Timeline()
        self.tree = ChoiceTree()
        self.target: Target | None = None
        self.conflicts = self.restarts = self.answers = 0
        self.conflict_depths: Counter[int] = Counter()
        # By atom. A choice of one of the solver's own variables counts for "".
        self.in_conflicts: Counter[str] = Counter()
        self.choices: dict[str, Counter[str]] = {chooser: Counter() for chooser in CHOOSERS}
        self.failed_at_once: Counter[str] = Counter()  # the driver's choices alone
        self._previous: Event = {}
        self._chooser = "default"

    def add(self, event: Event) -> None:
        kind, depth = event["event"], int(event["depth"])
        self.time = float(event["time"])
        now = self.timeline.visit(self.time, depth)
        if kind == "choice":
            self._chooser, atom = event["by"], sys.intern(event["atom"] or "")
            self.choices[self._chooser][atom] += 1
            now.choices[self._chooser] += 1
            if atom and self._chooser == "driver":
                self.tree.choose(atom, event["value"], depth, self.conflicts)
        elif kind == "backjump":
            self.tree.backjump(depth, self.conflicts)
        elif kind == "conflict":
            self.conflicts += 1
            now.conflicts[self._chooser] += 1
            self.conflict_depths[depth] += 1
            self.in_conflicts.update(map(sys.intern, event["atoms"]))
            if self._previous.get("by") == "driver":
                self.failed_at_once[self._previous["atom"] or ""] += 1
        elif kind == "restart":
            self.restarts += 1
        elif kind == "answer":
            self.answers += 1
            now.answers += 1
            if self.target is None or event["costs"] < self.target.costs:
                self.target = Target(event["costs"], set(event["chosen_true"]), len(self.tree))
        elif kind == "end":
            self.status = str(event["status"])
        self._previous = event

    def wrong_turns(self) -> list[Turn]:
        if self.target is None:
            return []
        _, true_atoms, count = self.target
        return self.tree.wrong_turns(true_atoms, count, self.conflicts)

    def conflict_depth(self, share: float) -> int:
        """The least depth at or above which this share of the conflicts happened."""
        remaining = share * self.conflicts
        for depth, count in sorted(self.conflict_depths.items()):
            remaining -= count
            if remaining <= 0:
                return depth
        return 0


def digest_of(path: Path) -> Digest:
    events = read_trace(path)
    line, header = next(events)
    try:
        digest = Digest(header)
        for line, event in events:  # noqa: B007 (an error cites it)
            for name in ("time", "depth"):
                if not 0 <= float(event[name]) < LARGEST_FIGURE:
                    raise ValueError(f"'{name}' is out of range")
            digest.add(event)
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{path}:{line}: a field is missing or wrong: {error}") from None
    return digest
