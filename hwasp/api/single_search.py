"""One search of a ground program: a reasoner, the driver that steers it, and the verifier."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple, Protocol

from hwasp.pulse import Pulse, idle
from hwasp.reasoning.outcome import News, Outcome

if TYPE_CHECKING:
    from hwasp.driving import Driver
    from hwasp.driving.loaded_driver import LoadedDriver
    from hwasp.hosts.wasp.command_line import WaspScripts
    from hwasp.program.program import Program
    from hwasp.reasoning.model import Model
    from hwasp.reasoning.options import Options
    from hwasp.reasoning.reasoner import Reasoner


def import_reasoner() -> type[Reasoner]:
    """Late, so that a run can do it while it waits for the grounder."""
    from hwasp.reasoning.reasoner import Reasoner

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

    def load(self, pulse: Pulse) -> LoadedDriver:
        from hwasp.hosts.loading import load_driver

        return load_driver(
            self.heuristic,
            dict(self.params),
            heuristic_solver=self.heuristic_solver,
            timed=self.timed,
            pulse=pulse,
        )


class SingleSearch:
    """Loads its driver at once, so that a faulty one is reported before a long grounding."""

    def __init__(
        self,
        options: Options,
        driver: DriverPlan | None,
        verify: bool,
        observer: Observer | None = None,
        pulse: Pulse = idle,
    ) -> None:
        self.observer = observer
        self.options = options
        self.verify = verify
        self.driver = driver.load(pulse) if driver else None
        self.reasoner: Reasoner | None = None

    def models(self, program: Program, pulse: Pulse) -> Iterator[Model]:
        self.reasoner = import_reasoner()(program, self.options, driver=self.driver, pulse=pulse)
        models = _verified(self.reasoner, pulse) if self.verify else self.reasoner.models()
        if self.observer:
            self.observer.attach(program, self.reasoner)
            return _observed(models, self.observer)
        return models

    def hear(self, news: News) -> bool:
        return self.reasoner is not None and self.reasoner.hear(news)

    def outcome(self) -> Outcome:
        reasoner, loaded = self.reasoner, self.driver
        if reasoner is None:
            return Outcome()
        return Outcome(
            exhausted=reasoner.exhausted,
            optimum_proven=reasoner.optimum_proven,
            search=reasoner.statistics(),
            lower_bound=reasoner.lower_bound(),
            driver=loaded.statistics() if loaded else {},
        )

    def warnings(self) -> list[str]:
        if self.reasoner is None:
            return []
        return [*self.reasoner.warnings(), *(self.driver.warnings() if self.driver else ())]

    def close(self) -> None:
        if self.driver:
            self.driver.close()


def _verified(reasoner: Reasoner, pulse: Pulse) -> Iterator[Model]:
    from hwasp.reasoning.verify import Verifier

    verifier = Verifier(reasoner.program, pulse)
    for model in reasoner.models():
        verifier.check(reasoner.true_atoms(), model.costs or None)
        yield model


def _observed(models: Iterator[Model], observer: Observer) -> Iterator[Model]:
    for model in models:
        observer.on_model(model)
        yield model
