"""A run from grounding to its last answer."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from time import monotonic
from typing import TYPE_CHECKING, Any

from hwasp.api.results import Answer, Status, has_provisional
from hwasp.api.single_search import Observer, SingleSearch, import_reasoner, load_drivers
from hwasp.errors import Stopped, UsageError
from hwasp.loading import load
from hwasp.program.shown_names import VariableNames
from hwasp.program.theory import refuse_unread, steps_between
from hwasp.pulse import idle
from hwasp.reasoning.model import Model, without_provisional
from hwasp.reasoning.outcome import Outcome

if TYPE_CHECKING:
    from hwasp.api.request import Request
    from hwasp.explain.explainer import Explainer
    from hwasp.explain.explanation import Explanation
    from hwasp.program.program import Program
    from hwasp.reasoning.portfolio import Portfolio
    from hwasp.report.recording import Recording

FORMULA_IS_READ = "a driver may read the formula; --lazy=marked keeps it lazy all the same"


class Run:
    """An iterator over answers, which works only while the next one is being asked for.

    Its attributes tell what is known so far, and are final once the iteration has ended.
    """

    def __init__(self, request: Request) -> None:
        self.answer_count = 0
        self.last: Answer | None = None
        self.interrupted = False
        self.timed_out = False
        self._request = request
        self._optimal_count = 0
        self._optimum: tuple[int, ...] = ()
        self._program: Program | None = None
        self._search: SingleSearch | Portfolio | None = None
        self._explainer: Explainer | None = None
        self._recording = _recording_for(request)
        self._observer: Observer | None = self._recording
        self._postpones_recording = False
        self._ended_by: str | None = None
        self._on_grounded: Callable[[], object] = idle
        self._on_provisional: Callable[[Answer], object] = lambda answer: None
        self._reads_formula = False
        self._stopping = False
        self._deadline = float("inf")
        self._moments: dict[str, float] = {}
        self._answers = self._find_answers()

    def __iter__(self) -> Run:
        return self

    def __next__(self) -> Answer:
        return next(self._answers)

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def stop(self) -> None:
        """Makes the iteration end soon. Any thread and any signal handler may call this."""
        self._stopping = True

    def close(self) -> None:
        """Ends the run between two answers, with its drivers and processes."""
        self._answers.close()
        if self._program:
            self._program.release()

    def finish(self) -> Run:
        """Searches to the end, keeping only the last answer."""
        for _ in self._answers:
            pass
        return self

    @property
    def input_format(self) -> str | None:
        """`gringo`, `aspif`, `smodels`, `dimacs` or `opb`; None until the program has been read."""
        return self._program.format if self._program else None

    @property
    def has_bit_values(self) -> bool:
        """The input is in the form of the MaxSAT evaluations, which ask for answers as bits."""
        names = self._program.shown_names if self._program else None
        return isinstance(names, VariableNames) and names.are_bits

    @property
    def exhausted(self) -> bool:
        """No further answer exists, or no better one."""
        return self._outcome().exhausted

    @property
    def status(self) -> Status:
        outcome = self._outcome()
        if self.last is None:
            return Status.UNSATISFIABLE if outcome.exhausted else Status.UNKNOWN
        proven = outcome.exhausted or outcome.optimum_proven or self._optimal_count
        return Status.OPTIMUM_FOUND if self.last.costs and proven else Status.SATISFIABLE

    @property
    def costs(self) -> tuple[int, ...]:
        """The costs of the last answer; with `best`, of the first."""
        if self._request.options.best and self._optimal_count:
            return self._optimum
        return self.last.costs if self.last else ()

    @property
    def lower_bound(self) -> tuple[int, ...]:
        """No answer has lower costs. Empty unless an optimisation has begun."""
        return self.costs if self.optimal_count else self._outcome().lower_bound

    @property
    def optimal_count(self) -> int:
        """How many of the last answers are known to be optimal."""
        if self._request.options.opt_mode == "enum":
            return 0
        return self._optimal_count or int(self.status is Status.OPTIMUM_FOUND)

    @property
    def core(self) -> list[Any]:
        """If there is no answer, assumptions that cannot hold together, as they were given."""
        core, wishes = self._outcome().core, self._request.wishes
        return [wishes.wishes[place].given for place in core.places] if core and wishes else []

    @property
    def core_is_minimal(self) -> bool:
        """Each assumption of the core is needed; not sure if the run was cut short."""
        core = self._outcome().core
        return core.is_minimal if core else self.status is Status.UNSATISFIABLE

    @property
    def explanation(self) -> Explanation | None:
        """With `explain` and no answer: constraints that cannot hold together with the core."""
        return self._explainer.explanation() if self._explainer else None

    def statistics(self) -> dict[str, dict[str, Any]]:
        """Figures under `time`, `program`, `search`, `driver`, `constraints`, `portfolio`.

        `program` has `lazy_rules` if there are any.
        """
        outcome, program, racers = self._outcome(), self._program, self._request.threads
        driver = dict(outcome.driver)
        constraints = driver.pop("constraints", {})
        sizes: dict[str, Any] = {}
        if program:
            sizes = {"atoms": program.atom_count, "rules": program.rule_count}
            if program.lazy:
                sizes["lazy_rules"] = program.lazy.figures(outcome.used_instances)
        return {
            "time": self._times(),
            "program": sizes,
            "search": dict(outcome.search),
            "driver": driver,
            "constraints": constraints,
            "portfolio": {"threads": racers, "winner": outcome.winner} if racers > 1 else {},
        }

    def warnings(self) -> list[str]:
        """What the finished search has to say, such as that a driver never decided anything."""
        sources = (self._request.warm_start, self._request.wishes, self._search, self._explainer)
        warnings = [warning for source in sources if source for warning in source.warnings()]
        is_owed = self._explainer and self.status is Status.UNSATISFIABLE
        if is_owed and self.interrupted and self.explanation is None:
            warnings.append("there is no explanation, since the run was stopped before it began")
        return warnings

    def _outcome(self) -> Outcome:
        return self._search.outcome() if self._search else Outcome()

    def _times(self) -> dict[str, float]:
        end = self._moments.get("end", monotonic())
        start, grounded = self._moments.get("start", end), self._moments.get("grounded", end)
        searched = max(grounded, self._moments.get("searched", end))
        last = self._moments.get("last answer", grounded)
        return {
            "total": end - start,
            "grounding": grounded - start,
            "solving": searched - grounded,
            "first_answer": self._moments.get("first answer", grounded) - grounded,
            "unsat": searched - last if self.exhausted else 0.0,
        }

    def _pulse(self) -> None:
        if self._stopping or monotonic() >= self._deadline:
            raise Stopped

    def _find_answers(self) -> Generator[Answer, None, None]:
        self._moments["start"] = monotonic()
        if self._request.time_limit:
            self._deadline = monotonic() + self._request.time_limit
        try:
            self._pulse()
            yield from self._search_and_explain() if self._request.explain else self._search_all()
        except Stopped:
            self.interrupted = True
            self.timed_out = monotonic() >= self._deadline
        except KeyboardInterrupt:
            self.interrupted = True
            raise
        except Exception:
            self._ended_by = "error"
            raise
        finally:
            self._moments["end"] = monotonic()
            if not self._postpones_recording:
                self._finish_recording()

    def _search_all(self) -> Generator[Answer, None, None]:
        self._search = self._prepare_search()
        try:
            yield from self._search_program(self._search, self._ground())
        finally:
            self._moments["searched"] = monotonic()
            self._search.close()

    def _search_and_explain(self) -> Generator[Answer, None, None]:
        from hwasp.api.explaining import binding_drivers, explain

        drivers = binding_drivers(self._request, self._pulse)
        yield from self._search_all()
        if self._explainer and self.status is Status.UNSATISFIABLE:
            self._finish_recording()  # while the grounder can still name the atoms
            core = self._outcome().core
            places = core.places if core else ()
            explain(self._explainer, self._request, drivers, places, self._pulse)

    def _finish_recording(self, interruption: str | None = None) -> None:
        if self._recording:
            stalled = bool(self._outcome().driver.get("stalled"))
            cause = interruption.lower() if interruption else self._cut_short_by()
            self._recording.finish(str(self.status), self.lower_bound, cause, stalled)

    def _cut_short_by(self) -> str | None:
        if self.interrupted:
            return "time limit" if self.timed_out else "interrupted"
        if self._ended_by or self.exhausted:
            return self._ended_by
        options, search = self._request.options, self._outcome().search
        limits = {"conflicts": options.conflict_limit, "restarts": options.restart_limit}
        reached = (n is not None and search.get(name, 0) >= n for name, n in limits.items())
        has_all = self.answer_count == (options.best or options.models or int(not self.costs))
        return "solve limit" if any(reached) and not (self.last and has_all) else None

    def _prepare_search(self) -> SingleSearch | Portfolio:
        request = self._request
        if request.threads > 1:
            from hwasp.api.race import portfolio_for

            portfolio, self._reads_formula = portfolio_for(request, self._pulse)
            return portfolio
        driver, statements = request.entrants[0]
        options = request.options._replace(heuristic_statements=statements)
        drivers = request.drivers_with(driver)
        search = SingleSearch(
            options,
            drivers,
            request.verify,
            self._observer,
            self._pulse,
            warm_start=request.warm_start,
            assumptions=request.wishes.assumptions if request.wishes else None,
        )
        self._reads_formula = bool(search.driver and search.driver.reads_formula())
        return search

    def _ground(self) -> Program:
        request = self._request
        warm_start = request.warm_start
        if warm_start:
            warm_start.read(self._pulse)
        needs_names = bool(self._observer or request.constraints or request.explain) or any(
            entrant.driver for entrant in request.entrants
        )
        is_automatic = request.lazy == "auto"
        self._program = load(
            request.sources,
            constants=request.constants,
            warnings=request.warn,
            on_message=request.on_message,
            pulse=self._pulse,
            meanwhile=import_reasoner,
            names=needs_names or bool(warm_start or request.wishes),
            lazy=request.lazy,
            lazy_obstacle=FORMULA_IS_READ if self._reads_formula and is_automatic else None,
            verifiable=request.verify,
        )
        if self._program.theory and request.threads > 1:
            self._show_theory_to_drivers(self._program)
        if request.explain:
            from hwasp.explain.explainer import Explainer

            self._explainer = Explainer(self._program, self._pulse)
        for named in (warm_start, request.wishes):
            if named:
                named.look_up(self._program)
        if not (needs_names or (request.verify and self._program.lazy)):
            self._program.release()
        self._moments["grounded"] = monotonic()
        self._on_grounded()
        return self._program

    def _show_theory_to_drivers(self, program: Program) -> None:
        """Before a race, so that it does not depend on the winner whether the atoms are read."""
        plans = self._request.drivers_with(*(entrant.driver for entrant in self._request.entrants))
        if plans:
            with closing(load_drivers(plans, self._pulse)) as group:
                group.prepare(program)
        refuse_unread(steps_between(None, program.theory))

    def _search_program(
        self, search: SingleSearch | Portfolio, program: Program
    ) -> Generator[Answer, None, None]:
        name_of, moments = _Names(program.shown_names).__getitem__, self._moments
        wanted = self._request.options.best or self._request.options.models
        bound = self._request.opt_stop
        models = search.models(program, self._pulse)
        count = 0

        def keep_provisional(model: Model) -> Model:
            """At once, since a failure may end the run before the answer can be given."""
            if model.provisional:
                self.last = Answer(tuple(map(name_of, model.shown)), model.costs)
                self.answer_count = 1
                self._on_provisional(self.last)
            return model

        if has_provisional(self._request.options):
            models = without_provisional(map(keep_provisional, models))
        for model in models:
            moments["last answer"] = now = monotonic()
            moments.setdefault("first answer", now)
            atoms = tuple(map(name_of, model.shown))
            self.last = Answer(atoms, model.costs, model.optimal, model.consequences)
            self.answer_count = count = count + model.answers
            if model.optimal:
                self._optimal_count += 1
                self._optimum = model.costs
            yield self.last
            if bound and model.costs and model.costs[: len(bound)] <= bound:
                self._ended_by = "opt stop"
                return
            if self.answer_count != wanted:
                self._pulse()


def _recording_for(request: Request) -> Recording | None:
    if request.trace is None and request.report is None:
        return None
    if request.threads > 1:
        raise UsageError("a trace or a report follows one search, and cannot follow a race")
    from hwasp.report.recording import Recording
    from hwasp.report.trace_file import header

    driver = request.entrants[0].driver
    constraints = [plan.name for plan in request.constraints]
    first_line = header(request.input_names, driver.name if driver else None, constraints)
    return Recording(request.trace, request.report, first_line)


def postpone_recording(run: Run) -> Callable[[str | None], None]:
    """For the command line, which prints its result first, and may give up on a stuck search.

    Returns what completes the trace and the report, given the interruption if there was one.
    """
    run._postpones_recording = True
    return run._finish_recording


def when_grounded(run: Run, callback: Callable[[], object]) -> None:
    """For the command line's header, which depends on the input's format."""
    run._on_grounded = callback


def when_provisional(run: Run, callback: Callable[[Answer], object]) -> None:
    """For the command line, which prints the best answer so far however the run ends."""
    run._on_provisional = callback


def only_count(run: Run) -> None:
    """For the command line's `-q`: one answer may stand for many, unless they are examined."""
    request = run._request
    if not (request.verify or run._recording):
        run._request = request._replace(options=request.options._replace(counting=True))


class _Names(dict[int, str]):
    """Decodes each name once, however many answers hold it."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names

    def __missing__(self, index: int) -> str:
        name = self[index] = self._names[index]
        return name
