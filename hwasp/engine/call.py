"""One call: its loop over answers, its counts and times, and the plugins that take part."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from time import monotonic, process_time
from typing import TYPE_CHECKING

from hwasp.engine.answers import Answer, Assignment, Changes, Status
from hwasp.engine.gap import gap_of
from hwasp.errors import CloseEnough, Stopped, TimedOut
from hwasp.reasoning.findings import Assumptions, Findings
from hwasp.reasoning.model import Model, without_provisional

if TYPE_CHECKING:
    from hwasp.engine.reasoner import Reasoner
    from hwasp.program.program import Program
    from hwasp.pulse import Pulse
    from hwasp.reasoning.options import Options
    from hwasp.reasoning.search import Search


class Plugin:
    """Takes part in calls. What its methods raise ends the call, and reaches the caller.

    They stand in the order in which they are called. Those that are given a reasoner or a search
    need the solver, so in a race a plugin either `runs_in_racers`, or hears only the others.
    """

    runs_in_racers = False
    constrains = False  # it has a say in what is an answer

    def open(self, pulse: Pulse) -> None:
        """Before a long grounding: the time to find fault with a file."""

    def pulse(self) -> None:
        """Every few milliseconds. Raising `Stopped` interrupts the call."""

    def before_step(self, call: Call, has_news: bool) -> None:
        """The program may still gain atoms. Without news it is that of the last call."""

    def before_call(self, call: Call) -> None:
        """The solver has the step, and is on level 0."""

    def on_start(self, call: Call, reasoner: Reasoner) -> None:
        """What is plugged into the solver from now on leaves it with the call."""

    def on_search(self, call: Call, search: Search) -> None:
        """The drivers and the costs are in place."""

    def on_model(self, reasoner: Reasoner, model: Model) -> None:
        """The trail holds it, whether or not it will be given."""

    def on_provisional(self, call: Call, model: Model) -> None:
        """The best answer so far, which is given only if the call is stopped before another."""

    def on_answer(self, call: Call, model: Model) -> None:
        """It has been counted."""

    def on_bound(self, lower: list[int]) -> None:
        """An optimisation has a better lower bound."""

    def after_search(self, call: Call) -> None:
        """However it ended. The solver is as the search left it."""

    def on_end(self, call: Call) -> None:
        """However the call ended. The solver is ready for the next."""


class Pulsing(Plugin):
    def __init__(self, pulse: Pulse) -> None:
        self._pulse = pulse

    def pulse(self) -> None:
        self._pulse()


class Deadline(Plugin):
    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds

    def pulse(self) -> None:
        if monotonic() >= self._end:
            raise TimedOut


def run_all(steps: Sequence[Callable[[], object]]) -> None:
    """Also after one that raises. An `ExitStack` would take a tenth of a quick call."""
    for index, step in enumerate(steps):
        try:
            step()
        except BaseException:
            run_all(steps[index + 1 :])
            raise


class Call(ABC):
    """`prepare` and then `answers`, which may run in another thread. Any thread may read it."""

    racer_count = 1
    is_final = True  # no call follows it

    def __init__(
        self,
        program: Program,
        options: Options,
        plugins: Sequence[Plugin] = (),
        assumptions: Assumptions | None = None,
    ) -> None:
        self.program = program
        self.options = options
        self.plugins = plugins
        self.assumptions = assumptions
        self.first_try: Sequence[int] = ()  # literals of the program, the dearest ahead
        self.remarks: list[str] = []  # the plugins' warnings
        self.found: Model | None = None  # the last answer, which may be provisional
        self.changes: Changes | None = None  # of that answer, in a repair
        self.count = self.optimal_count = 0
        self.costs: tuple[int, ...] = ()  # of the last answer; with `best`, of the first
        self.cut_short_by: str | None = None
        self.interrupted = self.has_ended = False
        self.is_over = False  # the plugins have heard of the end too
        self.moments = {"start": monotonic(), "cpu": process_time()}
        self._is_ready = self._has_enough = self._is_stopping = False
        self._names = _Names(program)

    @abstractmethod
    def models(self) -> Generator[Model, None, None]:
        """The search alone, provisional answers included. It raises `Stopped`."""

    @abstractmethod
    def findings(self) -> Findings:
        """So far."""

    def warnings(self) -> list[str]:
        return list(self.remarks)

    def parameters(self) -> dict[str, dict[str, object]]:
        """Of the drivers in this process."""
        return {}

    def assume(self, assumptions: Assumptions) -> None:
        """Before the step ends, as is `try_first`."""
        self.assumptions = assumptions

    def try_first(self, literals: Sequence[int]) -> None:
        self.first_try = literals

    def remark(self, warning: str) -> None:
        self.remarks.append(warning)

    def note_changes(self, changes: Changes) -> None:
        self.changes = changes

    def stop(self) -> None:
        self._is_stopping = True

    @property
    def is_stopping(self) -> bool:
        return self._is_stopping

    def end_after_answer(self) -> None:
        self._has_enough = True

    def prepare(self) -> None:
        try:
            self._prepare()
            self._is_ready = True
        except Stopped as stop:
            self._note_stop(stop)

    @abstractmethod
    def _prepare(self) -> None: ...

    def answers(self) -> Generator[Model, None, None]:
        """It must be run to its end, or closed."""
        self.moments["search"] = monotonic()
        try:
            if self._is_ready:
                yield from self._count(self.models())
        except (Stopped, KeyboardInterrupt) as stop:
            self._note_stop(stop)
            if isinstance(stop, KeyboardInterrupt):
                raise
        except GeneratorExit:
            self.interrupted = True
        except Exception:
            self.cut_short_by = "error"
            raise
        finally:
            self.moments["end"], self.has_ended = monotonic(), True
            self.moments["cpu"] = process_time() - self.moments["cpu"]
            plugins, self.plugins = self.plugins, ()  # no cycle keeps the call's memory
            try:
                run_all([partial(plugin.on_end, self) for plugin in plugins])
            finally:
                self.is_over = True

    def _count(self, search: Generator[Model, None, None]) -> Iterator[Model]:
        options, moments, bound = self.options, self.moments, self.options.opt_stop
        wanted = options.best or options.models
        models = without_provisional(map(self._hold, search)) if options.has_provisional else search
        try:
            for model in models:
                if not model.answers:
                    yield model
                    continue
                moments["last answer"] = now = monotonic()
                moments.setdefault("first answer", now)
                self.found = model
                if model.optimal or not self.optimal_count:
                    self.costs = model.costs
                self.count += model.answers
                self.optimal_count += model.optimal
                for plugin in self.plugins:
                    plugin.on_answer(self, model)
                yield model
                if bound and model.costs and model.costs[: len(bound)] <= bound:
                    self.cut_short_by = "opt stop"
                    return
                if self._has_enough:
                    return
                if self.count != wanted or self._is_stopping:
                    self.pulse()
        finally:
            search.close()

    def _hold(self, model: Model) -> Model:
        """At once, since a failure may end the call before the answer can be given."""
        if model.provisional:
            self.found, self.costs = model, model.costs
            for plugin in self.plugins:
                plugin.on_provisional(self, model)
        return model

    def _note_stop(self, stop: BaseException) -> None:
        if isinstance(stop, CloseEnough):
            self.cut_short_by = "opt gap"
            return
        self.interrupted = True
        self.cut_short_by = "time limit" if isinstance(stop, TimedOut) else "interrupted"

    def pulse(self) -> None:
        if self._is_stopping:
            raise Stopped
        if (wanted := self.options.opt_gap) and (gap := gap_of(self.costs, self.lower_bound)):
            if gap <= wanted:
                raise CloseEnough
        self._plugins_pulse()

    def _plugins_pulse(self) -> None:
        for plugin in self.plugins:
            plugin.pulse()

    @property
    def status(self) -> Status:
        findings = self.findings()
        if self.found is None:
            return Status.UNSATISFIABLE if findings.exhausted else Status.UNKNOWN
        is_proven = findings.exhausted or findings.optimum_proven or self.optimal_count
        return Status.OPTIMUM_FOUND if self.found.costs and is_proven else Status.SATISFIABLE

    @property
    def known_optima(self) -> int:
        """How many of the last answers are known to be optimal."""
        if self.options.opt_mode == "enum":
            return 0
        return self.optimal_count or int(self.status is Status.OPTIMUM_FOUND)

    @property
    def lower_bound(self) -> tuple[int, ...]:
        return self.costs if self.known_optima else self.findings().lower_bound

    def times(self, since: str = "start") -> dict[str, float]:
        """From its `start`, or from that of the `search`, which leaves the translation out."""
        end = self.moments.get("end", monotonic())
        start = self.moments.get(since, end)
        last = self.moments.get("last answer", start)
        return {
            "solving": end - start,
            "first_answer": self.moments.get("first answer", start) - start,
            "unsat": end - last if self.findings().exhausted else 0.0,
        }

    def named(self, model: Model) -> Answer:
        atoms = tuple(map(self._names.__getitem__, model.shown))
        if model.totals:  # one may have the value of an atom that was grounded
            known = set(atoms)
            atoms += tuple(name for name in model.totals if name not in known)
        answer = Answer(atoms, model.costs, model.optimal, model.consequences)
        return answer._replace(values=self.assignment(model)) if self.program.integers else answer

    def assignment(self, model: Model) -> Assignment:
        integers, assignment = self.program.integers, Assignment()
        if integers and integers.has_names and model.consequences is None:
            for variable in integers.shown_variables():
                if (value := model.values[variable]) is not None:
                    assignment[integers.names[variable]] = value
            assignment.language = integers.language
            assignment.stated_cost = integers.stated_cost(model.values) if model.costs else None
        return assignment


class _Names(dict[int, str]):
    """Decodes each name once, however many answers hold it."""

    def __init__(self, program: Program) -> None:
        self._program = program

    def __missing__(self, index: int) -> str:
        name = self[index] = self._program.shown_names[index]
        return name
