"""The result of a run so far, whether it makes one call or several."""

from collections import Counter
from time import monotonic
from typing import Any

from hwasp.engine.answers import Answer, Changes, Status
from hwasp.engine.call import Call
from hwasp.engine.gap import gap_of
from hwasp.program.shown_names import VariableNames
from hwasp.reasoning.findings import COUNTS, Findings

TIMES = ("solving", "first_answer", "unsat")


class Summary:
    """Counts and times are sums. The result is that of the last call, if no other was to follow."""

    def __init__(self) -> None:
        self.last: Answer | None = None
        self.interrupted = self.timed_out = False
        self._is_stopping = False
        self._is_complete = True
        self._parameters: dict[str, dict[str, object]] = {}
        self._start: float | None = monotonic()
        self._end: float | None = None
        # The sums of the earlier calls, and the latest. Other threads read them at once.
        self._calls: tuple[Counter[str], Call | None] = Counter(), None

    def stop(self) -> None:
        """Makes the run end soon. Any thread and any signal handler may call this."""
        self._is_stopping = True

    def close(self) -> None:
        """Ends the run, with its drivers and processes."""

    def _follow(self, call: Call) -> None:
        self.last, self._calls = None, (self._sums(), call)

    def _sums(self) -> Counter[str]:
        sums, call = self._calls
        if call is None:
            return sums
        search = call.findings().search
        figures: Any = {name: search.get(name, 0) for name in COUNTS}
        figures |= {**call.times(), "answers": _answers_of(call)}
        return sums + Counter[str](figures)

    @property
    def _call(self) -> Call | None:
        return self._calls[1]

    def _findings(self) -> Findings:
        return self._call.findings() if self._call else Findings()

    @property
    def input_format(self) -> str | None:
        """`gringo`, `aspif`, `smodels`, `dimacs` or `opb`; None until the program has been read."""
        return self._call.program.format if self._call else None

    @property
    def has_bit_values(self) -> bool:
        """The input is in the form of the MaxSAT evaluations, which ask for answers as bits."""
        names = self._call.program.shown_names if self._call else None
        return isinstance(names, VariableNames) and names.are_bits

    @property
    def answer_count(self) -> int:
        sums, call = self._calls
        return sums["answers"] + (_answers_of(call) if call else 0)

    @property
    def exhausted(self) -> bool:
        """No further answer exists, or no better one."""
        return self._is_complete and self._findings().exhausted

    @property
    def status(self) -> Status:
        if self._call and self._is_complete:
            return self._call.status
        return Status.SATISFIABLE if self.last else Status.UNKNOWN

    @property
    def costs(self) -> tuple[int, ...]:
        """The costs of the last answer; with `best`, of the first."""
        return self._call.costs if self._call else ()

    @property
    def lower_bound(self) -> tuple[int, ...]:
        """No answer has lower costs. Empty unless an optimisation has begun."""
        return self._call.lower_bound if self._call else ()

    @property
    def gap(self) -> float | None:
        """From the costs down to the lower bound, in percent, on the first open priority."""
        return gap_of(self.costs, self.lower_bound)

    @property
    def optimal_count(self) -> int:
        """How many of the last answers are known to be optimal."""
        call = self._call
        return call.known_optima if call and (self._is_complete or call.optimal_count) else 0

    @property
    def parameters(self) -> dict[str, dict[str, object]]:
        """For each driver, once it is loaded, the values of its parameters, defaults included."""
        return self._parameters or (self._call.parameters() if self._call else {})

    @property
    def changes(self) -> Changes | None:
        """In a repair: how the last answer differs from the stored one."""
        return self._call.changes if self._call else None

    @property
    def explanation(self) -> Any:
        return None

    def statistics(self) -> dict[str, dict[str, Any]]:
        """Figures under `time`, `program`, `search`, `driver`, `constraints`, `portfolio`.

        `program` has any `lazy_rules` and `totals`, and `symmetries` if the search has looked.
        """
        (earlier, call), sums, findings = self._calls, self._sums(), self._findings()
        end = self._end or monotonic()
        start, driver = self._start or end, dict(findings.driver)
        grounding = (call.moments["start"] if call else end) - start - earlier["solving"]
        sizes: dict[str, Any] = {}
        if call:
            sizes = {"atoms": call.program.atom_count, "rules": call.program.rule_count}
            if call.program.lazy:
                sizes["lazy_rules"] = call.program.lazy.figures(findings.used_instances)
            if findings.symmetries is not None:
                sizes["symmetries"] = [things._asdict() for things in findings.symmetries]
            if call.program.totals:
                sizes["totals"] = call.program.totals.figures
        racers = call.racer_count if call else 1
        times = {name: float(sums[name]) for name in TIMES}
        return {
            "time": {"total": end - start, "grounding": grounding, **times},
            "program": sizes,
            "search": {**findings.search, **{name: sums[name] for name in COUNTS if call}},
            "constraints": driver.pop("constraints", {}),
            "driver": driver,
            "portfolio": {"threads": racers, "winner": findings.winner} if racers > 1 else {},
        }

    def warnings(self) -> list[str]:
        """What the finished search has to say, such as that a driver never decided anything."""
        return self._call.warnings() if self._call else []


def _answers_of(call: Call) -> int:
    """A provisional answer counts until another takes its place."""
    return call.count or int(call.found is not None)
