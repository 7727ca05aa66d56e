"""What the report needs of a trace, gathered in one pass."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from hwasp.errors import InputError
from hwasp.reasoning.findings import Interchangeable
from hwasp.report.choice_tree import Turn
from hwasp.report.cost_history import CostHistory
from hwasp.report.step_tally import StepTally
from hwasp.report.trace_file import Event, read_trace
from hwasp.vectors import IntVec

CHOOSERS = ("driver", "default")
LARGEST_FIGURE = 2**31  # of seconds or of depth; no run comes near it


class Target(NamedTuple):
    """The answer that choices are held against: the first one, or the first of the best."""

    costs: list[int]
    true_atoms: set[str]
    choice_count: int  # the driver's choices before it


class LazyRule(NamedTuple):
    place: str
    text: str
    instances: int
    is_estimated: bool
    used: int


class Total(NamedTuple):
    place: str
    text: str
    figures: list[int]  # how many there are, their least value and their greatest


class Charge(NamedTuple):
    """What one statement charges the best answer on one priority."""

    place: str
    statement: str
    priority: int
    cost: int
    tuples: int


def by_driver(stored: Event) -> dict[str, dict[str, int | float | str]]:
    return {
        driver: {k: v if type(v) in (int, float) else str(v) for k, v in dict(values).items()}
        for driver, values in dict(stored).items()
    }


class Digest:
    def __init__(self, header: Event) -> None:
        self.inputs = [str(name) for name in header["inputs"]]
        self.driver = header["driver"] and str(header["driver"])
        self.constraints = [str(name) for name in header.get("constraints", ())]
        self.priorities = [int(priority) for priority in header.get("priorities", ())]
        self.seed = int(header["seed"]) if "seed" in header else None
        self.parameters = by_driver(header.get("parameters", {}))
        self.figures = by_driver({})
        self.charges: list[Charge] = []
        self.status: str | None = None  # none if the trace has no end
        self.cut_short = ""
        self.relaxation_gain = 0
        self.stalled = False
        self.lazy_rules: list[LazyRule] = []
        self.symmetries: list[Interchangeable] = []
        self.totals: list[Total] = []
        self.time = 0.0
        self.calls = 1
        self.steps = StepTally()
        self.history = CostHistory()
        self.target: Target | None = None
        self.restarts = self.answers = self.unrolls = self.fallbacks = 0

    @property
    def conflicts(self) -> int:
        return self.steps.conflicts

    @property
    def choices(self) -> dict[str, Counter[str]]:
        """By chooser and atom. A choice of one of the solver's own variables counts for ""."""
        steps = self.steps
        return {
            "driver": steps.by_name(steps.by_driver),
            "default": steps.by_name(steps.by_default),
        }

    @property
    def in_conflicts(self) -> Counter[str]:
        return self.steps.by_name(self.steps.in_conflicts)

    @property
    def failed_at_once(self) -> Counter[str]:
        return self.steps.by_name(self.steps.failed_at_once)

    def add(self, event: Event) -> None:
        kind, depth, steps = event["event"], int(event["depth"]), self.steps
        self.time = time = float(event["time"])
        now = steps.timeline.visit(time, depth)
        if kind == "choice":
            atom = steps.number_of(event["atom"] or "")
            steps.choose(time, depth, event["by"] == "driver", atom, event["value"])
        elif kind == "backjump":
            steps.backjump(time, depth)
        elif kind == "conflict":
            steps.fail(time, depth, IntVec(map(steps.number_of, event["atoms"])))
        elif kind == "restart":
            self.restarts += 1
        elif kind == "unroll":
            self.unrolls += 1
        elif kind == "fallback":
            self.fallbacks += 1
        elif kind == "turn":
            self.history.add_turn(event)
        elif kind == "round":
            self.history.add_round(event)
        elif kind == "bound":
            self.history.add_bound(time, event["lower"])
        elif kind == "answer":
            now.answers += 1
            self._add_answer(event)
        elif kind == "call":
            self._begin_call(event)
        elif kind == "end":
            self.status = str(event["status"])
            self.cut_short = str(event.get("cut_short") or "")
            self.relaxation_gain = int(event.get("relaxation_gain", 0))
            self.stalled = bool(event.get("stalled"))
            self.figures = by_driver(event.get("figures", {}))
            self.charges = [
                Charge(
                    str(each["place"]),
                    str(each["statement"]),
                    int(each["priority"]),
                    int(each["cost"]),
                    int(each["tuples"]),
                )
                for each in event.get("charges", ())
            ]
            self.symmetries = [
                Interchangeable(int(things["size"]), tuple(map(str, things["terms"])))
                for things in event.get("symmetries", ())
            ]
            self.lazy_rules = [
                LazyRule(
                    f"{rule['file']}:{rule['line']}",
                    str(rule["rule"]),
                    int(rule["instances"]),
                    bool(rule["estimated"]),
                    int(rule["used"]),
                )
                for rule in event.get("lazy_rules", ())
            ]
            self.totals = [
                Total(
                    f"{total['file']}:{total['line']}",
                    str(total["rule"]),
                    [int(total[key]) for key in ("count", "least", "greatest")],
                )
                for total in event.get("totals", ())
            ]

    def _begin_call(self, event: Event) -> None:
        """Counts go on. Costs, wrong turns and the status are those of the last call."""
        self.calls += 1
        self.priorities = [int(priority) for priority in event["priorities"]]
        self.history, self.target, self.status = CostHistory(), None, None
        self.charges = []
        self.steps.begin_call()

    def _add_answer(self, event: Event) -> None:
        self.answers += 1
        costs = event["costs"]
        if self.target is None or costs < self.target.costs:
            self.target = Target(costs, set(event["chosen_true"]), len(self.steps.tree))
        if costs:
            self.history.add_answer(self.time, costs, str(event.get("found_by") or ""))

    def wrong_turns(self) -> list[Turn]:
        if self.target is None:
            return []
        _, true_atoms, count = self.target
        return self.steps.tree.wrong_turns(true_atoms, count, self.conflicts)

    def conflict_depth(self, share: float) -> int:
        """The least depth at or above which this share of the conflicts happened."""
        remaining = share * self.conflicts
        for depth, count in sorted(self.steps.conflict_depths.items()):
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
