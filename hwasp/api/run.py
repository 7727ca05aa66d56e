"""A run from grounding to its last answer: one final step, and one call."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from importlib import import_module
from time import monotonic
from typing import TYPE_CHECKING, Any

from hwasp.engine.answers import Answer, Status
from hwasp.engine.call import Call, Plugin, Pulsing
from hwasp.engine.drivers import load_drivers
from hwasp.engine.summary import Summary
from hwasp.errors import HwaspError, Stopped, TimedOut
from hwasp.loading import SeveralCalls, load

if TYPE_CHECKING:
    from hwasp.api.request import Request
    from hwasp.driving.group import DriverGroup
    from hwasp.explain.explainer import Explainer
    from hwasp.explain.explanation import Explanation
    from hwasp.program.program import Program
    from hwasp.reasoning.model import Model

FORMULA_IS_READ = "a driver may read the formula; --lazy=marked keeps it lazy all the same"


class Run(Summary):
    """An iterator over answers, which works only while the next one is being asked for.

    Its attributes tell what is known so far, and are final once the iteration has ended.
    """

    def __init__(self, request: Request) -> None:
        super().__init__()
        self._request = request
        self._start = None
        self._reads_formula = False
        # Closed ones too, or a forked child would free their open files and write them again.
        self._loaded: list[DriverGroup] = []
        self._deadline = float("inf")
        self._program: Program | None = None
        self._explainer: Explainer | None = None
        self._answers = self._find_answers()

    def __iter__(self) -> Run:
        return self

    def __next__(self) -> Answer:
        return next(self._answers)

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the run between two answers, with its drivers and processes."""
        self._answers.close()
        recording = self._request.extras.recording
        if self._program and not (recording and recording.is_postponed):  # which needs the grounder
            self._program.release()

    def finish(self) -> Run:
        """Searches to the end, keeping only the last answer."""
        for _ in self._answers:
            pass
        return self

    @property
    def core(self) -> list[Any]:
        """If there is no answer, assumptions that cannot hold together, as they were given."""
        core, wishes = self._findings().core, self._request.wishes
        return [wishes.wishes[place].given for place in core.places] if core and wishes else []

    @property
    def core_is_minimal(self) -> bool:
        """Each assumption of the core is needed; not sure if the run was cut short."""
        core = self._findings().core
        return core.is_minimal if core else self.status is Status.UNSATISFIABLE

    @property
    def explanation(self) -> Explanation | None:
        """With `explain` and no answer: constraints that cannot hold together with the core."""
        found = self._explainer.explanation() if self._explainer else None
        core, wishes = self._findings().core, self._request.wishes
        if not (found and core and wishes):
            return found
        return found._replace(core=tuple(self.core), underivable=wishes.lacking(core.places))

    def warnings(self) -> list[str]:
        warnings = super().warnings() + (self._explainer.warnings() if self._explainer else [])
        is_owed = self._explainer and self.status is Status.UNSATISFIABLE
        if is_owed and self.interrupted and self.explanation is None:
            warnings.append("there is no explanation, since the run was stopped before it began")
        return warnings

    def _pulse(self) -> None:
        if monotonic() >= self._deadline:
            raise TimedOut
        if self._is_stopping:
            raise Stopped

    def _find_answers(self) -> Generator[Answer, None, None]:
        self._start = monotonic()
        if self._request.time_limit:
            self._deadline = self._start + self._request.time_limit
        try:
            self._pulse()
            yield from self._search_and_explain() if self._request.explain else self._search()
        except Stopped:
            self.interrupted = True
            self.timed_out = monotonic() >= self._deadline
        except KeyboardInterrupt:
            self.interrupted = True
            raise
        finally:
            self._end = monotonic()

    def _search(self) -> Generator[Answer, None, None]:
        with ExitStack() as stack:
            if (call := self._open_call(stack)) is None:
                return
            self._follow(call)
            call.prepare()
            for model in stack.enter_context(closing(call.answers())):
                self.last = call.named(model)
                yield self.last
            if call.interrupted:
                raise Stopped

    def _search_and_explain(self) -> Generator[Answer, None, None]:
        from hwasp.api.explaining import binding_drivers, explain

        drivers = binding_drivers(self._request, self._pulse)
        yield from self._search()
        if self._explainer and self.status is Status.UNSATISFIABLE:
            core = self._findings().core
            places = core.places if core else ()
            explain(self._explainer, self._request, drivers, places, self._pulse)

    def _open_call(self, stack: ExitStack) -> Call | None:
        """Drivers and files come first, so that a faulty one is found before a long grounding."""
        request, line_up = self._request, self._request.line_up
        if line_up.threads > 1:
            return self._open_race(stack)
        drivers = self._load_drivers(stack)
        if (program := self._ground()) is None:
            return None
        program, drivers = self._settle(program, drivers, stack)
        from hwasp.engine.session import Session
        from hwasp.engine.solver_call import SolverCall

        statements = line_up.entrants[0].heuristic_statements
        options = request.options._replace(heuristic_statements=statements)
        return SolverCall(Session(program, options, drivers), options, self._plugins())

    def _open_race(self, stack: ExitStack) -> Call | None:
        """The drivers are only checked here, since each racer loads its own."""
        from hwasp.race.line_up import entries_for, show_theory
        from hwasp.race.race import Race

        request = self._request
        with ExitStack() as own:
            entries = entries_for(request.line_up, request.options, self._load_drivers(own))
        if (program := self._ground()) is None:
            return None
        with ExitStack() as own:
            drivers = self._load_drivers(own) if program.theory or program.totals else None
            program, drivers = self._settle(program, drivers, own)
            show_theory(program, drivers)
        race = Race(program, request.options, self._plugins(), [entry.call for entry in entries])
        return stack.enter_context(closing(race))

    def _settle(
        self, program: Program, drivers: DriverGroup | None, stack: ExitStack
    ) -> tuple[Program, DriverGroup | None]:
        """Grounds again, and loads the drivers again, while they ask for the atoms of a total."""
        request = self._request
        while drivers and (asked := _totals_asked_for(program, drivers)):
            from hwasp.grounding.pipeline import ground_with_atoms

            stack.close()
            drivers = self._load_drivers(stack)
            program = ground_with_atoms(program, asked, request.on_message, self._pulse)
            self._program = program
        if request.explain:
            from hwasp.explain.explainer import Explainer

            self._explainer = Explainer(program, request.options.integers, self._pulse)
        return program, drivers

    def _load_drivers(self, stack: ExitStack) -> DriverGroup | None:
        request = self._request
        if drivers := load_drivers(request.line_up.drivers(), self._pulse, request.options.seed):
            stack.callback(drivers.close)
            self._loaded.append(drivers)
            self._parameters, self._reads_formula = drivers.parameters(), drivers.reads_formula()
        return drivers

    def _plugins(self) -> list[Plugin]:
        request, following = self._request, _Following(self._pulse, self._release, self._hold)
        wishes = [request.wishes] if request.wishes else []
        return [*wishes, *request.extras.plugins(), following, *request.plugins]

    def _ground(self) -> Program | None:
        request, extras = self._request, self._request.extras
        for plugin in extras.plugins():
            plugin.open(self._pulse)
        self._keeps_names = bool(request.line_up.drivers() or extras.recording or request.explain)
        reads_formula = request.lazy == "auto" and self._reads_formula
        is_repair = getattr(extras.warm_start, "keyword", None) == "repair"
        loaded = load(
            request.sources,
            constants=request.constants,
            context=request.context,
            warnings=request.warn,
            on_message=request.on_message,
            pulse=self._pulse,
            meanwhile=lambda: import_module("hwasp.engine.solver_call"),
            names=self._keeps_names or bool(extras.warm_start or request.wishes),
            lazy=request.lazy,
            lazy_obstacle=FORMULA_IS_READ if reads_formula else None,
            needed=request.wishes.predicates() if request.wishes else (),
            shows_atoms=request.options.judges_shown_atoms or is_repair,
            verifiable=bool(extras.verification),
            integers=request.options.integers,
        )
        if isinstance(loaded, SeveralCalls):
            request.on_several_calls(loaded)
            return None
        self._program = loaded
        return loaded

    def _release(self, program: Program) -> None:
        is_rechecked = self._request.extras.verification and (program.lazy or program.totals)
        if not (self._keeps_names or is_rechecked):
            program.release()

    def _hold(self, answer: Answer) -> None:
        self.last = answer


def _totals_asked_for(program: Program, drivers: DriverGroup) -> set[str]:
    """Shows the drivers the atoms. Asking for those of a total ends that with an error."""
    if not program.totals:
        return set()
    try:
        drivers.prepare_early(program)
    except HwaspError:
        if not program.totals.asked:
            raise
    return program.totals.asked


class _Following(Pulsing):
    """What a run does within its call, once the other plugins have looked up their atoms."""

    def __init__(
        self,
        pulse: Callable[[], None],
        release: Callable[[Program], None],
        hold: Callable[[Answer], None],
    ) -> None:
        super().__init__(pulse)
        self._release, self._hold = release, hold

    def before_step(self, call: Call, has_news: bool) -> None:
        self._release(call.program)

    def on_provisional(self, call: Call, model: Model) -> None:
        self._hold(call.named(model))
