"""Several searches race on one ground program, and their results read as those of one search.

- While optimising, any racer's model counts if it is the best so far, and goes to all the others
  with the highest lower bound.
- Consequences count if they go beyond those so far; each racer's own are right at its end.
- In every other case the first racer with a model has won, and it alone lists the models. So no
  answer comes twice and none is missed.
- The first racer to exhaust its search ends the race.
"""

import selectors
from collections.abc import Generator, Iterator, Sequence
from time import monotonic

from hwasp.engine.call import Call, Plugin
from hwasp.program.program import Program
from hwasp.race.exchange import Exchange, Stall
from hwasp.race.racer import SECONDS_TO_LEAVE, Entering, Racer, Report, Task
from hwasp.reasoning.findings import Assumptions, Findings, News
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.question import Question

SECONDS_BETWEEN_PULSES = 0.02


def is_improving(program: Program, options: Options) -> bool:
    """Whether the limit on models counts ever better answers, which may be any racer's."""
    question = Question(program, options)
    return question.optimising and not question.enumerating


class Race(Call):
    def __init__(
        self,
        program: Program,
        options: Options,
        plugins: Sequence[Plugin],
        entries: Sequence[Entering],
        assumptions: Assumptions | None = None,
    ) -> None:
        own_plugins = [each for each in plugins if not each.runs_in_racers]
        super().__init__(program, options, own_plugins, assumptions)
        self.racer_count = len(entries)
        self._racers_plugins = [plugin for plugin in plugins if plugin.runs_in_racers]
        self._entries = entries
        self._exchange = Exchange(len(entries))
        self._lower_bound: tuple[int, ...] = ()
        self._racers: list[Racer] = []
        self._running: list[Racer] = []
        self._leader: Racer | None = None
        self._decided = False  # the leader alone goes on
        self._best: Model | None = None
        self._selector = selectors.PollSelector()

    def _prepare(self) -> None:
        for plugin in self.plugins:
            plugin.before_step(self, True)

    def models(self) -> Generator[Model, None, None]:
        remaining = self.options.models if is_improving(self.program, self.options) else None
        count = 0
        self.start()
        while self._running:
            for model in self.poll(SECONDS_BETWEEN_PULSES):
                yield model
                if (count := count + 1) == remaining:
                    return

    def start(self, sends_atoms: bool = False) -> None:
        plugins = self._racers_plugins
        task = Task(self.program, plugins, self.assumptions, self.first_try, sends_atoms)
        for place, entry in enumerate(self._entries):
            racer = Racer(place)
            self._racers.append(racer)
            racer.start(entry, task, Stall(self._exchange, place), self._running)
            self._running.append(racer)
            self._selector.register(racer.connection, selectors.EVENT_READ, racer)
        self._leader = self._racers[0]

    def hear(self, model: Model) -> None:
        """A better answer that no racer has found."""
        if not self._best or model.costs < self._best.costs:
            self._best = model

    def findings(self) -> Findings:
        if self._leader is None:
            return Findings()
        report = self._leader.report
        refuters = [(len(c.places), r.place) for r in self._racers if (c := r.report.findings.core)]
        if refuters and not report.final:
            _, place = min(refuters)
            return self._racers[place].report.findings._replace(winner=place)
        findings = report.findings._replace(
            winner=self._leader.place, lower_bound=self._lower_bound
        )
        # A racer may know that it is done before its last model has been passed on.
        return (
            findings if report.final else findings._replace(exhausted=False, optimum_proven=False)
        )

    def warnings(self) -> list[str]:
        return [*super().warnings(), *(self._leader.report.warnings if self._leader else ())]

    def close(self) -> None:
        self._exchange.close()
        for racer in self._racers:
            racer.dismiss()
        deadline = monotonic() + SECONDS_TO_LEAVE
        for racer in self._racers:
            racer.reap(deadline)

    def poll(self, seconds: float) -> Iterator[Model]:
        """The models that count, of those that come within this time."""
        ready = self._selector.select(seconds)
        self.pulse()  # first, because what stops the run may have ended a racer already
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
        options, best = self.options, self._best
        improving = options.opt_mode == "opt" or (options.opt_mode == "optN" and not model.optimal)
        if model.provisional:
            return not best or model.costs < best.costs
        if model.costs and improving and not (model.consequences or options.best):
            racer.news = racer.news._replace(
                costs=min(model.costs, racer.news.costs or model.costs)
            )
            return not best or model.costs < best.costs
        if model.consequences and not model.costs and not options.models:
            if best is None:
                return True
            new, old = set(model.shown), set(best.shown)
            return new > old if options.enum_mode == "brave" else new < old
        self._declare_winner(racer)
        return True

    def _take_report(self, racer: Racer, report: Report) -> Iterator[Model]:
        if report.final and report.findings.exhausted and not self._decided:
            self._declare_winner(racer)
            last, best = racer.last_model, self._best
            if last and best and last.consequences and last.shown != best.shown:
                yield last
        racer.report = report
        if lower := report.findings.lower_bound:
            self._lower_bound = tuple(map(max, self._lower_bound or lower, lower))
        if report.final:
            self._retire(racer)
        elif not (self._decided or self.options.best):
            self._tell(racer)

    def _tell(self, racer: Racer) -> None:
        """Only one that has just reported: another may be too busy to take a long message."""
        best, known = self._best, racer.news
        news = News(lower_bound=self._lower_bound)
        if best and best.atoms and (not known.costs or best.costs < known.costs):
            news = News(best.costs, best.atoms, self._lower_bound)
        if news.costs or news.lower_bound != known.lower_bound:
            racer.tell(news)

    def _declare_winner(self, winner: Racer) -> None:
        self._leader, self._decided = winner, True
        for racer in [racer for racer in self._running if racer is not winner]:
            self._retire(racer)

    def _retire(self, racer: Racer) -> None:
        self._running.remove(racer)
        self._selector.unregister(racer.connection)
        racer.dismiss()
