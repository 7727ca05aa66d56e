"""One search of a ground program: a reasoner, the driver that steers it, and the verifier."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hwasp.reasoning.outcome import Outcome
from hwasp.reasoning.reasoner import Reasoner

if TYPE_CHECKING:
    from pathlib import Path

    from hwasp.driving import Driver
    from hwasp.input.program import Program
    from hwasp.pulse import Pulse
    from hwasp.reasoning.model import Model
    from hwasp.reasoning.options import Options


class DriverPlan(NamedTuple):
    """A driver that is not loaded yet, so that each process can load its own."""

    heuristic: Path | Driver
    params: Mapping[str, str]
    heuristic_solver: str | None
    timed: bool

    def load(self) -> Any:
        from hwasp.driving import load_steering

        return load_steering(
            self.heuristic,
            dict(self.params),
            heuristic_solver=self.heuristic_solver,
            timed=self.timed,
        )


class Search:
    """Loads its driver at once, so that a faulty one is reported before a long grounding."""

    def __init__(self, options: Options, driver: DriverPlan | None, verify: bool) -> None:
        self.options = options
        self.verify = verify
        self.steering = driver.load() if driver else None
        self.reasoner: Reasoner | None = None

    def models(self, program: Program, pulse: Pulse) -> Iterator[Model]:
        self.reasoner = Reasoner(program, self.options, steering=self.steering, pulse=pulse)
        return self._verified(program, self.reasoner) if self.verify else self.reasoner.models()

    def tighten(self, costs: Sequence[int]) -> None:
        if self.reasoner:
            self.reasoner.tighten(tuple(costs))

    def outcome(self) -> Outcome:
        reasoner, steering = self.reasoner, self.steering
        if reasoner is None:
            return Outcome()
        return Outcome(
            exhausted=reasoner.exhausted,
            optimum_proven=reasoner.optimum_proven,
            search=reasoner.statistics(),
            driver=steering.statistics() if steering else {},
        )

    def warnings(self) -> list[str]:
        if self.reasoner is None:
            return []
        return [*self.reasoner.warnings(), *(self.steering.warnings() if self.steering else ())]

    def close(self) -> None:
        if self.steering:
            self.steering.close()

    def _verified(self, program: Program, reasoner: Reasoner) -> Iterator[Model]:
        from hwasp.reasoning.verify import Verifier

        verifier = None
        for model in reasoner.models():
            # Built late, because naming atoms for a driver may add rules.
            verifier = verifier or Verifier(program)
            verifier.check(reasoner.true_atoms(), model.costs or None)
            yield model
