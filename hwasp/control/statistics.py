"""`Control.statistics`: those of clingo's figures that mean the same for our search."""

from collections.abc import Callable
from copy import deepcopy
from functools import cached_property
from math import inf
from typing import Any, TypeAlias

from clingo import Control as ClingoControl
from clingo import StatisticsMap

from hwasp.control.sizes import Sizes
from hwasp.core.constants import TRUE
from hwasp.engine.growing_session import GrowingSession
from hwasp.engine.solver_call import SolverCall

OnStatistics: TypeAlias = Callable[[StatisticsMap, StatisticsMap], None]

MOST_ROWS = 30  # of calls, which are quicker to add up together
INTERRUPT_SIGNAL = 65.0  # as clingo numbers `interrupt`
GROUPS = {
    "times": ("total", "cpu", "solve", "unsat", "sat"),
    "models": ("enumerated", "optimal"),
    "solvers": ("choices", "conflicts", "conflicts_analyzed", "restarts"),
}
NOTHING = [0.0 for names in GROUPS.values() for _ in names]


class Figures(dict[str, Any]):
    def __missing__(self, key: str) -> Any:
        raise KeyError(f"hwasp has no statistic {key!r} here, only {', '.join(self)}")


class Statistics:
    def __init__(self, session: GrowingSession) -> None:
        self._session = session
        self.calls = 0
        self._last: SolverCall | None = None
        self._rows = [NOTHING]
        self._tree: Figures | None = None
        self._ledger: ClingoControl | None = None  # keeps the user's own figures, in clingo's maps
        self._has_user_step = False

    @cached_property
    def _sizes(self) -> Sizes:
        return Sizes(self._session)

    def record(self, call: SolverCall, on_statistics: OnStatistics | None) -> None:
        self.calls += 1
        self._last, self._tree = call, None
        self._rows.append(_summands(call))
        if len(self._rows) > MOST_ROWS:
            self._rows = [self._sums()]
        self._has_user_step = on_statistics is not None
        if on_statistics:
            self._ask_user(on_statistics)

    def _sums(self) -> list[float]:
        return list(map(sum, zip(*self._rows, strict=True)))

    def _ask_user(self, on_statistics: OnStatistics) -> None:
        failures: list[BaseException] = []

        def guarded(step: StatisticsMap, accu: StatisticsMap) -> None:
            try:
                on_statistics(step, accu)
            except BaseException as error:  # clingo would end the process
                failures.append(error)

        self._ledger = self._ledger or ClingoControl()
        self._ledger.solve(on_statistics=guarded)
        self._tree = None
        if failures:
            raise failures.pop()

    def tree(self) -> dict[str, Any]:
        if self._tree is None:
            self._tree = _as_figures(self._build())
        return self._tree

    def _build(self) -> dict[str, Any]:
        last = self._last
        step = _grouped(_summands(last) if last else NOTHING)
        total = _grouped(self._sums())
        summary = {"call": max(0, self.calls - 1), "result": 0, "signal": 0, "exhausted": 0}
        summary |= {"concurrency": last.racer_count if last else 1, "winner": 0}
        tree: dict[str, Any] = {
            "problem": self._sizes.tree(),
            "solving": {"solvers": step["solvers"]},
            "summary": {**summary, "times": step["times"], "models": step["models"]},
            "accu": {"solving": {"solvers": total.pop("solvers")}, **total},
            "user_step": {},
            "user_accu": {},
        }
        if last:
            findings = last.findings()
            proven = findings.lower_bound if last.found or not findings.exhausted else ()
            least = _least_costs(last) if last.has_costs and not proven else ()
            tree["summary"] |= {
                "result": 1 if last.count else 2 * findings.exhausted,
                "signal": INTERRUPT_SIGNAL * last.interrupted,
                "exhausted": findings.exhausted,
                "costs": list(last.costs) if last.found else [inf] * len(proven or least),
                "lower": list(proven or least),
            }
            if findings.driver:
                tree["driver"] = deepcopy(findings.driver)
        if self._ledger:
            own = self._ledger.statistics
            tree["user_step"] = own["user_step"] if self._has_user_step else {}
            tree["user_accu"] = own["user_accu"]
        return tree


def _least_costs(call: SolverCall) -> list[int]:
    """As in clingo: what is known before any simplification."""
    least = dict.fromkeys(sorted(call.program.priorities, reverse=True), 0)
    records, translation = call.program.minimize.tolist(), call.session.translation
    for priority, lit, weight in zip(records[::3], records[1::3], records[2::3], strict=True):
        # gringo puts a cost that is always paid on the negation of an atom with no rule.
        if weight < 0 or (lit <= 0 and translation.literal(lit) == TRUE):
            least[priority] += weight
    return list(least.values())


def _summands(call: SolverCall) -> list[float]:
    """In the order of GROUPS."""
    findings, times = call.findings(), call.times("search")
    search = findings.search
    return [
        call.moments["end"] - call.moments["start"],
        call.moments["cpu"],
        times["solving"],
        times["unsat"],
        times["first_answer"],
        call.count,
        call.optimal_count or int(findings.optimum_proven and call.count > 0),
        search.get("choices", 0),
        search.get("conflicts", 0),
        search.get("conflicts", 0),
        search.get("restarts", 0),
    ]


def _grouped(figures: list[float]) -> dict[str, dict[str, Any]]:
    rest = iter(figures)
    return {group: {name: next(rest) for name in names} for group, names in GROUPS.items()}


def _as_figures(value: Any) -> Any:
    """clingo's numbers are all floats."""
    if isinstance(value, dict):
        return Figures({key: _as_figures(item) for key, item in value.items()})
    if isinstance(value, list):
        return list(map(_as_figures, value))
    return value if isinstance(value, str) else float(value)
