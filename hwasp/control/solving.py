"""One call of `solve`: from the end of the open step to the result."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import partial
from time import monotonic, process_time
from typing import Any

from hwasp.api.results import Answer, has_provisional
from hwasp.control.session import Session
from hwasp.control.settings import Settings
from hwasp.engine.call import Call
from hwasp.errors import Stopped
from hwasp.pulse import idle
from hwasp.reasoning.model import Model, without_provisional
from hwasp.reasoning.outcome import Outcome
from hwasp.reasoning.search import Search
from hwasp.reasoning.shown import copy_of
from hwasp.vectors import ByteVec


class Plugin:
    """Takes part in calls. What its methods raise ends the call, and reaches the caller."""

    def pulse(self) -> None:
        """Every few milliseconds. Raising `Stopped` interrupts the call."""

    def before_call(self, solving: "Solving") -> bool:
        """The solver has the step, and is on level 0. Returns whether it was changed for good."""
        return False

    def on_search(self, solving: "Solving", search: Search) -> None:
        """What is plugged into the solver from now on leaves it with the call."""

    def on_answer(self, solving: "Solving") -> None:
        """The trail holds `solving.found`."""

    def on_provisional(self, solving: "Solving", model: Model) -> None:
        """The best answer so far, which is given only if the call is stopped before another."""

    def on_bound(self, lower: list[int]) -> None:
        """An optimisation has a better lower bound."""

    def after_search(self, solving: "Solving") -> None:
        """However it ended. The solver is as the search left it."""

    def on_end(self, solving: "Solving") -> None:
        """However the call ended. The solver is ready for the next."""


def run_all(steps: Sequence[Callable[[], object]]) -> None:
    """Also after one that raises. An `ExitStack` would take a tenth of a quick call."""
    for index, step in enumerate(steps):
        try:
            step()
        except BaseException:
            run_all(steps[index + 1 :])
            raise


class Solving:
    """`prepare` and then `answers`, which may run in another thread."""

    def __init__(
        self,
        session: Session,
        settings: Settings,
        assumptions: Iterable[int],
        plugins: Sequence[Plugin],
    ) -> None:
        self.session = session
        self.options = settings.options
        self.plugins = plugins
        self.assumptions = [*session.take_assumptions(), *assumptions]
        self.call: Call | None = None
        self.found: Model | None = None  # the last answer
        self.values = ByteVec()  # of that answer, by the solver's literal
        self.extension: list[Any] = []  # the symbols that the user has added to it
        self.count = self.optimal_count = 0
        self.costs: tuple[int, ...] = ()  # of the last answer; with `best`, of the first
        self.least_costs: tuple[int, ...] = ()  # as far as is known without a search
        self.core: list[int] = []
        self.has_enough = False  # ends the call after the answer at hand
        self.is_stopping = False  # any thread may set it
        self.interrupted = self.has_ended = False
        self.is_over = False  # the plugins have heard of the end too
        self.moments = {"start": monotonic(), "cpu": process_time()}
        self._opt_stop = settings.flags["opt_stop"]
        self._final = Outcome()
        self._is_prepared = False

    def prepare(self) -> None:
        session = self.session
        try:
            session.end_step(self.options, self._plugins_pulse)
            changes = False
            try:
                for plugin in self.plugins:
                    changes |= plugin.before_call(self)
            except BaseException:
                changes = True
                raise
            finally:
                session.solved_theory = session.program.theory
                if changes:
                    session.stepwise.settle()
            self._is_prepared = True
        except Stopped:
            self.interrupted = True

    def answers(self) -> Generator[None, None, None]:
        """Yields with each answer in `found`. It must be run to its end, or closed."""
        self.moments["search"] = monotonic()
        try:
            if self._is_prepared:
                yield from self._call()
        except (Stopped, GeneratorExit):
            self.interrupted = True
        finally:
            self._end()
            plugins, self.plugins = self.plugins, ()  # no cycle keeps the call's memory
            try:
                run_all([partial(plugin.on_end, self) for plugin in plugins])
            finally:
                self.is_over = True

    def _call(self) -> Iterator[None]:
        session = self.session
        self._pulse()
        self._assumed = session.assumed(self.assumptions)
        call = self.call = Call(
            session.stepwise, self.options, self._assumed, session.drivers, self._on_search
        )
        call.note = self._note
        session.relay.pulse = self._pulse
        try:
            yield from self._search(call)
        finally:
            session.relay.pulse = idle
            steps = [partial(plugin.after_search, self) for plugin in self.plugins]
            run_all([*steps, self._detach_drivers, partial(self._close, call)])

    def _search(self, call: Call) -> Iterator[None]:
        models = map(self._keep_values, call.models())
        for model in without_provisional(models) if has_provisional(self.options) else models:
            self._take(model)
            yield
            bound = self._opt_stop
            if self.has_enough or (bound and model.costs and model.costs[: len(bound)] <= bound):
                return
            self._pulse()
        if call.exhausted and not self.count:
            self._find_core(call)

    def _keep_values(self, model: Model) -> Model:
        """At once, since a provisional answer is only given when the search has moved on."""
        self.values = copy_of(self.session.solver.trail.values)
        for plugin in self.plugins if model.provisional else ():
            plugin.on_provisional(self, model)
        return model

    def _take(self, model: Model) -> None:
        self.moments["last answer"] = monotonic()
        self.moments.setdefault("first answer", self.moments["last answer"])
        self.found, self.extension = model, []
        if model.optimal or not self.optimal_count:
            self.costs = model.costs
        self.count += model.answers
        self.optimal_count += model.optimal
        for plugin in self.plugins:
            plugin.on_answer(self)

    def _find_core(self, call: Call) -> None:
        """As in clingo, it may name externals, whose values are assumptions too."""
        session = self.session
        if len(self._assumed) and not session.solver.inconsistent:
            self.core = [*map(session.number_of, session.externals.assumed.values())]
            self.core += self.assumptions  # a true core already, in case of an interruption
            failed = call.failed_assumptions()
            numbers = dict(zip(self._assumed, self.core, strict=False))
            self.core = [number for lit, number in numbers.items() if lit in failed]

    def _on_search(self, search: Search) -> None:
        if search.costs and not search.solver.inconsistent:
            self.least_costs = search.costs.lower_bound
        for plugin in self.plugins:
            plugin.on_search(self, search)

    def _note(self, event: str, **details: Any) -> None:
        if event == "bound" and not (self.call and self.call.optimum_proven):
            for plugin in self.plugins:
                plugin.on_bound(details["lower"])

    def _plugins_pulse(self) -> None:
        for plugin in self.plugins:
            plugin.pulse()

    def _pulse(self) -> None:
        if self.is_stopping:
            raise Stopped
        self._plugins_pulse()

    def _detach_drivers(self) -> None:
        if self.session.drivers:
            self.session.solver.backtrack(0)
            self.session.drivers.detach()

    def _close(self, call: Call) -> None:
        self._final = self.outcome()
        with self.session.changing():
            call.close()

    def _end(self) -> None:
        self.moments["end"] = monotonic()
        self.moments["cpu"] = process_time() - self.moments["cpu"]
        self.has_ended = True

    def outcome(self) -> Outcome:
        """So far. Any thread may ask."""
        call, drivers = self.call, self.session.drivers
        if call is None or self.has_ended:
            return self._final
        return Outcome(
            exhausted=call.exhausted,
            optimum_proven=call.optimum_proven,
            search=call.statistics(),
            lower_bound=call.lower_bound(),
            driver=drivers.statistics() if drivers else {},
        )

    def answer(self, found: Model | None = None) -> Answer:
        """By default the last one, as the command prints it."""
        found = found or self.found
        assert found is not None
        names = self.session.program.shown_names
        atoms = (*map(names.__getitem__, found.shown), *map(str, self.extension))
        return Answer(atoms, found.costs, found.optimal, found.consequences)
