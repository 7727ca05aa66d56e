"""`-t N` in one of many calls: once the call has turned out long, racers join in.

They get a snapshot of the program, and may simplify it as a plain run does. The session's own
solver searches on, and finds each of their answers again. So every answer comes from it, with all
that a call can do with one, and only a refutation or a lower bound is taken on the racers' word.
"""

from collections.abc import Generator, Sequence
from time import monotonic

from hwasp.core.constants import FALSE
from hwasp.engine.call import Plugin
from hwasp.engine.growing_session import GrowingSession
from hwasp.engine.reasoner import Reasoner
from hwasp.engine.solver_call import SolverCall
from hwasp.race.line_up import Entry, varied
from hwasp.race.race import Race
from hwasp.race.snapshot import snapshot
from hwasp.reasoning.findings import Assumptions, Core, News
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.vectors import IntVec

# The wait is about what it takes to start a racer, which must translate the whole program.
LEAST_WAIT = 0.1
WAIT_PER_NUMBER = 2e-7


class Overtaken(Exception):
    """A racer has the first answer, or has shown that there is none."""


class HelpedCall(SolverCall):
    session: GrowingSession

    def __init__(
        self,
        session: GrowingSession,
        options: Options,
        plugins: Sequence[Plugin],
        assumptions: Assumptions,
        threads: int,
    ) -> None:
        super().__init__(session, options, plugins, assumptions)
        self.racer_count = threads
        self._base = assumptions.base
        self._race: Race | None = None
        self._due: float | None = None  # while racers are still to start
        self._places: list[int] = []  # in the base, of the racers' assumptions
        self._racers_core: Core | None = None

    def models(self) -> Generator[Model, None, None]:
        if self._can_be_helped():
            self._due = monotonic() + LEAST_WAIT + WAIT_PER_NUMBER * len(self.program.rules)
        try:
            for model in super().models():
                self._follow(model)
                yield model
            return
        except Overtaken:
            pass
        finally:
            self._dismiss()
        if self._racers_core is None:
            self._final = None
            yield from super().models()
        else:
            self._accept_refutation(self._racers_core)

    def _can_be_helped(self) -> bool:
        """A racer would lack the user's code, and its answers their integers."""
        return not (
            self.session.drivers
            or any(plugin.constrains for plugin in self.plugins)
            or self.program.integers
            or self.options.enum_mode == "domRec"
            or FALSE in self.session.assumed(self._base)
        )

    def _follow(self, model: Model) -> None:
        assert self.reasoner
        if not model.found_by:
            self._dismiss()
        elif self._race:
            self._race.hear(model._replace(atoms=self.reasoner.truth_values()))

    def pulse(self) -> None:
        super().pulse()
        if (reasoner := self.reasoner) is None or (search := reasoner.search) is None:
            return
        if reasoner.optimum_proven or search.waiting or search.has_own_clauses:
            self._dismiss()
        elif self._race:
            self._listen(self._race, reasoner)
        elif self._due is not None and monotonic() >= self._due:
            self._start_race(reasoner)

    def _start_race(self, reasoner: Reasoner) -> None:
        session, self._due = self.session, None
        atoms = [session.atom_of(abs(number)) for number in self._base]
        self._places = [place for place, atom in enumerate(atoms) if atom]
        literals = [atoms[at] if self._base[at] > 0 else -atoms[at] for at in self._places]
        options = self.options._replace(
            models=1, enum_mode="auto", project="no", best=None, dom_mod=None, counting=False
        )
        if reasoner.optimising:
            options = options._replace(models=0, opt_mode="opt")
        # With no costs, what a plain run may simplify is the best variation.
        places = range(self.racer_count - 1)
        entries = [Entry(varied(options, at + reasoner.optimising), ()).call for at in places]
        assumed = Assumptions(literals) if literals else None
        self._race = Race(snapshot(session), options, (), entries, assumed)
        self._race.try_first(self.first_try)
        self._race.start(sends_atoms=True)

    def _listen(self, race: Race, reasoner: Reasoner) -> None:
        models, findings = list(race.poll(0)), race.findings()
        if findings.core or (findings.exhausted and not (models or findings.optimum_proven)):
            places = findings.core.places if findings.core else ()
            self._racers_core = Core(tuple(map(self._places.__getitem__, places)), False)
            raise Overtaken
        if reasoner.optimising:
            best = models[-1] if models else Model([])
            self.hear(News(best.costs, best.atoms, findings.lower_bound, is_unreported=True))
        elif models:
            truths = models[0].atoms
            self.try_first([atom if truths[atom] else -atom for atom in range(1, len(truths))])
            raise Overtaken

    def _accept_refutation(self, core: Core) -> None:
        """The racers had the values of all externals as facts."""
        session, count = self.session, len(self.session.externals.assumed)
        places = (*range(count), *(count + place for place in core.places))
        self._final = self.findings()._replace(exhausted=True, core=core._replace(places=places))
        if not self.options.opt_bound:
            base = session.base(self._base)
            with session.changing:
                session.solver.add_clause(IntVec(base[place] ^ 1 for place in places))
                session.settle()

    def _dismiss(self) -> None:
        race, self._race, self._due = self._race, None, None
        if race:
            race.close()
