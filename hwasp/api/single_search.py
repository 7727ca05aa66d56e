"""One search of a ground program: a reasoner, the drivers that steer it, and the verifier."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from hwasp.pulse import Pulse, idle
from hwasp.reasoning.outcome import News, Outcome

if TYPE_CHECKING:
    from hwasp.api.warm_start import WarmStart
    from hwasp.driving import Driver
    from hwasp.driving.group import DriverGroup
    from hwasp.engine.reasoner import Reasoner
    from hwasp.hosts.wasp.command_line import WaspScripts
    from hwasp.program.program import Program
    from hwasp.reasoning.cores import Assumptions
    from hwasp.reasoning.model import Model
    from hwasp.reasoning.options import Options


def import_reasoner() -> type[Reasoner]:
    """Late, so that a run can do it while it waits for the grounder."""
    from hwasp.engine.reasoner import Reasoner

    return Reasoner


class Observer(Protocol):
    """Follows a search from the inside, as a trace does."""

    def attach(self, program: Program, reasoner: Reasoner) -> None: ...

    def on_model(self, model: Model) -> None: ...


class DriverPlan(NamedTuple):
    """A driver that is not loaded yet, so that each process can load its own."""

    heuristic: str | Driver | type[Driver] | WaspScripts
    params: Mapping[str, str]
    heuristic_solver: str | None
    timed: bool
    is_constraint: bool = False
    shared_keys: Collection[str] = ()  # among `params`, those that other drivers are offered too
    name: str = ""  # as the user gave it


def load_drivers(plans: Sequence[DriverPlan], pulse: Pulse, racing: bool = False) -> DriverGroup:
    """A racer loads only some of a run's drivers, so it cannot tell that a parameter is stray."""
    from hwasp.driving.group import DriverGroup
    from hwasp.hosts.loading import load_driver
    from hwasp.hosts.parameters import Parameters, insist_on_takers

    offers = [Parameters(plan.params, plan.shared_keys) for plan in plans]
    group = DriverGroup()
    try:
        for plan, params in zip(plans, offers, strict=True):
            loaded = load_driver(
                plan.heuristic,
                params,
                heuristic_solver=plan.heuristic_solver,
                timed=plan.timed,
                is_constraint=plan.is_constraint,
                pulse=pulse,
            )
            group.members.append(loaded)
        if not racing:
            insist_on_takers(offers)
    except BaseException:
        group.close()
        raise
    return group


class SingleSearch:
    """Loads its drivers at once, so that a faulty one is reported before a long grounding."""

    def __init__(
        self,
        options: Options,
        drivers: Sequence[DriverPlan],
        verify: bool,
        observer: Observer | None = None,
        pulse: Pulse = idle,
        racing: bool = False,
        warm_start: WarmStart | None = None,
        assumptions: Assumptions | None = None,
    ) -> None:
        self.assumptions = assumptions
        self.warm_start = warm_start
        self.observer = observer
        self.options = options
        self.verify = verify
        self.driver = load_drivers(drivers, pulse, racing) if drivers else None
        self.reasoner: Reasoner | None = None

    def models(self, program: Program, pulse: Pulse) -> Iterator[Model]:
        first = self.warm_start.literals if self.warm_start else ()
        self.reasoner = import_reasoner()(
            program,
            self.options,
            driver=self.driver,
            pulse=pulse,
            warm_start=first,
            assumptions=self.assumptions,
        )
        models = _verified(self.reasoner, pulse) if self.verify else self.reasoner.models()
        if self.observer:
            self.observer.attach(program, self.reasoner)
            return _observed(models, self.observer)
        return models

    def has_answer(self, program: Program, pulse: Pulse) -> bool:
        return next(self.models(program, pulse), None) is not None

    def hear(self, news: News) -> bool:
        return self.reasoner is not None and self.reasoner.hear(news)

    def outcome(self) -> Outcome:
        reasoner, loaded = self.reasoner, self.driver
        if reasoner is None:
            return Outcome()
        core = reasoner.core_search.core() if reasoner.core_search else None
        return Outcome(
            exhausted=reasoner.exhausted or core is not None,
            optimum_proven=reasoner.optimum_proven,
            search=reasoner.statistics(),
            lower_bound=reasoner.lower_bound(),
            driver=loaded.statistics() if loaded else {},
            used_instances=reasoner.used_instances(),
            core=core,
        )

    def warnings(self) -> list[str]:
        if self.reasoner is None:
            return []
        of_drivers = self.driver.warnings(_why_no_rounds(self.reasoner)) if self.driver else []
        return [*self.reasoner.warnings(), *of_drivers]

    def close(self) -> None:
        if self.driver:
            self.driver.close()


def _why_no_rounds(reasoner: Reasoner) -> str:
    options = reasoner.options
    if not reasoner.program.priorities:
        return "the program has no costs"
    if not reasoner.optimising:
        return f"--opt-mode={options.opt_mode} does not optimise"
    if options.opt_strategy != "auto":
        return f"--opt-strategy={options.opt_strategy} has no rounds; auto has"
    return ""


def _verified(reasoner: Reasoner, pulse: Pulse) -> Iterator[Model]:
    from hwasp.verifier import Verifier

    verifier = Verifier(reasoner.program, pulse)
    for model in reasoner.models():
        verifier.check(reasoner.true_atoms(), model.costs or None)
        yield model


def _observed(models: Iterator[Model], observer: Observer) -> Iterator[Model]:
    for model in models:
        observer.on_model(model)
        yield model
