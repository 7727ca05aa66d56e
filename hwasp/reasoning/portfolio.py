"""Several searches race on one ground program, and their results read as those of one search.

- While optimising, any racer's model counts if it is the best so far, and bounds all the others.
- Consequences count if they go beyond those so far; each racer's own are right at its end.
- In every other case the first racer with a model has won, and it alone lists the models. So no
  answer comes twice and none is missed.
- The first racer to exhaust its search ends the race.
"""

import selectors
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from time import monotonic
from typing import Any, TypeAlias

from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.outcome import Outcome
from hwasp.reasoning.racer import SECONDS_TO_LEAVE, Racer, Report, Searching

SECONDS_BETWEEN_PULSES = 0.02
# What the default searches of a portfolio do differently, in turn.
VARIATIONS: Sequence[dict[str, Any]] = (
    {},
    {"dynamic_restarts": False, "target_phases": False},
    {"target_phases": False, "vivification": False},
    {"dynamic_restarts": False, "clausal_weights": False},
)

Entry: TypeAlias = tuple[Options, Callable[[Options], Searching]]


def varied(options: Options, place: int) -> Options:
    """The options of the default search at this place; the first one keeps those given."""
    other_strategy = place % 2 == 1
    return options._replace(
        seed=options.seed + place,
        opt_strategy="usc" if (options.opt_strategy == "usc") != other_strategy else "bb",
        techniques=options.techniques._replace(**VARIATIONS[place % len(VARIATIONS)]),
    )


class Portfolio:
    def __init__(self, options: Options, entries: Sequence[Entry]) -> None:
        self._options = options
        self._entries = entries
        self._racers: list[Racer] = []
        self._running: list[Racer] = []
        self._leader: Racer | None = None
        self._decided = False  # the leader alone goes on
        self._best: Model | None = None
        self._selector = selectors.PollSelector()

    def models(self, program: Program, pulse: Pulse) -> Iterator[Model]:
        improving = bool(program.priorities) and self._options.opt_mode == "opt"
        # A racer cannot tell how many of its improvements will count.
        remaining = self._options.models if improving else None
        for place, (options, make_search) in enumerate(self._entries):
            racer = Racer(place)
            self._racers.append(racer)
            own_options = options._replace(models=0) if improving else options
            racer.start(partial(make_search, own_options), program, self._running)
            self._running.append(racer)
            self._selector.register(racer.connection, selectors.EVENT_READ, racer)
        self._leader = self._racers[0]
        for count, model in enumerate(self._race(pulse), 1):
            yield model
            if count == remaining:
                return

    def outcome(self) -> Outcome:
        if self._leader is None:
            return Outcome()
        report = self._leader.report
        outcome = report.outcome._replace(winner=self._leader.place)
        # A racer may know that it is done before its last model has been passed on.
        return outcome if report.final else outcome._replace(exhausted=False, optimum_proven=False)

    def warnings(self) -> list[str]:
        return list(self._leader.report.warnings) if self._leader else []

    def close(self) -> None:
        for racer in self._racers:
            racer.dismiss()
        deadline = monotonic() + SECONDS_TO_LEAVE
        for racer in self._racers:
            racer.reap(deadline)

    def _race(self, pulse: Pulse) -> Iterator[Model]:
        while self._running:
            ready = self._selector.select(SECONDS_BETWEEN_PULSES)
            pulse()  # first, because what stops the run may have ended a racer already
            for key, _ in ready:
                racer: Racer = key.data
                if racer not in self._running:
                    continue
                message = racer.receive()
                if isinstance(message, Report):
                    yield from self._take_report(racer, message)
                    continue
                for model in message:
                    if self._counts(racer, model):
                        self._leader, self._best = racer, model
                        yield model

    def _counts(self, racer: Racer, model: Model) -> bool:
        if self._decided:
            return True
        racer.last_model = model
        options, best = self._options, self._best
        improving = options.opt_mode == "opt" or (options.opt_mode == "optN" and not model.optimal)
        if model.costs and improving and not model.consequences:
            if best and model.costs >= best.costs:
                return False
            for other in self._running:
                if other is not racer:
                    other.tighten(model.costs)
            return True
        if model.consequences and not model.costs and not options.models:
            if best is None:
                return True
            new, old = set(model.shown), set(best.shown)
            return new > old if options.enum_mode == "brave" else new < old
        self._declare_winner(racer)
        return True

    def _take_report(self, racer: Racer, report: Report) -> Iterator[Model]:
        if report.final and report.outcome.exhausted and not self._decided:
            self._declare_winner(racer)
            last, best = racer.last_model, self._best
            if last and best and last.consequences and last.shown != best.shown:
                yield last
        racer.report = report
        if report.final:
            self._retire(racer)

    def _declare_winner(self, winner: Racer) -> None:
        self._leader, self._decided = winner, True
        for racer in [racer for racer in self._running if racer is not winner]:
            self._retire(racer)

    def _retire(self, racer: Racer) -> None:
        self._running.remove(racer)
        self._selector.unregister(racer.connection)
        racer.dismiss()
