"""Follows the calls of one solver, and sums them up as a `Run` does its only one."""

from collections import Counter
from collections.abc import Callable
from time import monotonic
from typing import Any, Protocol

from hwasp.api.results import Answer, Status
from hwasp.control.session import Session
from hwasp.control.solving import Plugin, Solving
from hwasp.engine.call import COUNTS
from hwasp.errors import Stopped
from hwasp.program.theory import Theory, refuse_unread, steps_between
from hwasp.reasoning.model import Model
from hwasp.reasoning.outcome import Outcome


class Listener(Protocol):
    def on_call(self, solving: Solving) -> None: ...

    def on_answer(self, solving: Solving) -> None: ...

    def on_provisional(self, answer: Answer) -> None: ...

    def on_end(self, exhausted: bool) -> None: ...


class Calls(Plugin):
    """Counts and times are sums. The result is that of the last call, if no other was to follow."""

    explanation = None
    has_bit_values = False

    def __init__(self, insists_on_readers: bool = False) -> None:
        """`insists_on_readers` refuses theory atoms that nothing has read when a call begins."""
        self._insists_on_readers = insists_on_readers
        self._checked_theory: Theory | None = None
        self._is_provisional = False  # the last answer, which the next one replaces
        self.input_format: str | None = None
        self.answer_count = 0
        self.last: Answer | None = None
        self.interrupted = self.timed_out = False
        self.own_figures: dict[str, Any] = {}  # from the program's `on_statistics`
        self._session: Session | None = None
        self._solving: Solving | None = None
        self._is_stopping = self._is_complete = self._is_over = False
        self._start = monotonic()
        # Of the calls that have ended, and the latest of those. Other threads read them at once.
        self._sums: tuple[Counter[str], Solving | None] = Counter(), None

    def follow(self, session: Session, listener: Listener, main: Callable[[], object]) -> None:
        """`main` makes the calls, with this plugin."""
        self._session, self._listener, self.input_format = session, listener, "gringo"
        try:
            self.pulse()
            main()
            self._is_complete = not self.interrupted
        except (Stopped, KeyboardInterrupt):
            self.interrupted = True
            raise
        except SystemExit as leaving:
            self._is_complete = not (self.interrupted or leaving.code)
            if leaving.code:
                raise
        finally:
            self._is_over = True

    def stop(self) -> None:
        self._is_stopping = True

    def close(self) -> None:
        if self._session:
            self._session.close()

    def pulse(self) -> None:
        if self._is_stopping or self._is_over:
            raise Stopped

    def before_call(self, solving: Solving) -> bool:
        theory = solving.session.program.theory
        if self._insists_on_readers:
            refuse_unread(steps_between(self._checked_theory, theory))
            self._checked_theory = theory
        self.last, self._solving, self._is_provisional = None, solving, False
        self._listener.on_call(solving)
        return False

    def on_answer(self, solving: Solving) -> None:
        assert solving.found is not None
        self._take(solving.found)
        self._listener.on_answer(solving)

    def on_provisional(self, solving: Solving, model: Model) -> None:
        self._take(model)
        self._listener.on_provisional(solving.answer(model))

    def _take(self, model: Model) -> None:
        self.answer_count += not self._is_provisional
        self._is_provisional = model.provisional
        self.last = Answer((), model.costs, model.optimal, model.consequences)

    def on_end(self, solving: Solving) -> None:
        if solving is self._solving:
            self._sums = self._sums[0] + _summands(solving), solving
            self._listener.on_end(solving.outcome().exhausted)
        if self._is_stopping and not self._is_over:
            self.interrupted = True
            raise RuntimeError("solving stopped by signal")  # as in clingo, for those who catch it

    def _outcome(self) -> Outcome:
        return self._solving.outcome() if self._solving else Outcome()

    @property
    def exhausted(self) -> bool:
        return self._is_complete and self._outcome().exhausted

    @property
    def status(self) -> Status:
        if self.last is None:
            return Status.UNSATISFIABLE if self.exhausted else Status.UNKNOWN
        outcome = self._outcome()
        is_proven = outcome.exhausted or outcome.optimum_proven or self.last.optimal
        is_optimum = self._is_complete and self.last.costs and is_proven
        return Status.OPTIMUM_FOUND if is_optimum else Status.SATISFIABLE

    @property
    def costs(self) -> tuple[int, ...]:
        if self.last is None or self._solving is None:
            return ()
        return self._solving.costs or self.last.costs

    @property
    def lower_bound(self) -> tuple[int, ...]:
        return self._outcome().lower_bound

    @property
    def optimal_count(self) -> int:
        if self._solving is None or self._solving.options.opt_mode == "enum":
            return 0
        return self._solving.optimal_count or int(self.status is Status.OPTIMUM_FOUND)

    def statistics(self) -> dict[str, dict[str, Any]]:
        solving, (sums, summed), outcome = self._solving, self._sums, self._outcome()
        if solving is not None and solving is not summed:
            sums = sums + _summands(solving)
        total, driver = monotonic() - self._start, dict(outcome.driver)
        times = {name: float(sums[name]) for name in ("solving", "first_answer", "unsat")}
        return {
            "time": {"total": total, "grounding": total - times["solving"], **times},
            "program": {name: outcome.search.get(name, 0) for name in ("atoms", "rules")},
            "search": {**outcome.search, **{name: sums[name] for name in COUNTS}},
            "constraints": driver.pop("constraints", {}),
            "driver": driver,
            "portfolio": {},
            "user": self.own_figures,
        }

    def warnings(self) -> list[str]:
        if self._solving is None or self._solving.call is None:
            return []
        drivers = self._solving.session.drivers
        return [*self._solving.call.warnings(), *(drivers.warnings() if drivers else ())]


def _summands(solving: Solving) -> Counter[str]:
    moments, outcome = solving.moments, solving.outcome()
    start, end = moments["start"], moments.get("end", monotonic())
    figures: Any = {name: outcome.search.get(name, 0) for name in COUNTS}
    figures["solving"] = end - start
    figures["first_answer"] = moments.get("first answer", start) - start
    figures["unsat"] = end - moments.get("last answer", start) if outcome.exhausted else 0
    return Counter(figures)
