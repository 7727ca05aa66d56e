"""A call that a session's own solver answers."""

from collections.abc import Generator, Sequence
from functools import partial
from typing import Any

from hwasp.engine.call import Call, Plugin, run_all
from hwasp.engine.reasoner import Reasoner, Trade
from hwasp.engine.session import Session
from hwasp.reasoning.findings import Assumptions, Findings, News
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.search import Search


class SolverCall(Call):
    def __init__(
        self,
        session: Session,
        options: Options,
        plugins: Sequence[Plugin] = (),
        assumptions: Assumptions | None = None,
        trade: "Trade | None" = None,
    ) -> None:
        super().__init__(session.program, options, plugins, assumptions)
        self.session, self.is_final = session, session.is_final
        self.reasoner: Reasoner | None = None
        self.has_costs = False
        self.may_pause = False  # then `answers` may give `PAUSE`
        self._trade = trade
        self._final: Findings | None = None

    def _prepare(self) -> None:
        for plugin in self.plugins:
            plugin.before_step(self, self.session.has_news)
        assumed = (self.assumptions and self.assumptions.literals) or ()
        self.session.end_step(self.options, self._plugins_pulse, assumed, self.first_try)
        for plugin in self.plugins:
            plugin.before_call(self)

    def models(self) -> Generator[Model, None, None]:
        """The solver's trail holds each until the next one is asked for."""
        if not self._is_ready:
            self._prepare()
        self.pulse()
        session, plugins, drivers = self.session, self.plugins, self.session.drivers
        session.begin_call()
        reasoner = self.reasoner = Reasoner(
            session, self.options, self.assumptions, self.first_try, self._trade
        )
        try:
            reasoner.listen(self._note)
            with session.beating(self.pulse):
                for plugin in plugins:
                    plugin.on_start(self, reasoner)
                for model in reasoner.models(self._on_search):
                    for plugin in plugins if model.answers else ():
                        plugin.on_model(reasoner, model)
                    yield model
        except Exception:
            drivers = None  # one may have failed
            raise
        finally:
            steps = [partial(plugin.after_search, self) for plugin in plugins]
            steps += [partial(drivers.gather_figures)] if drivers else []
            run_all([*steps, partial(self._conclude, reasoner), session.end_call])

    def _conclude(self, reasoner: Reasoner) -> None:
        """The solver may go on with other calls."""
        reasoner.forget_listeners()
        self._final = self.findings()

    def _on_search(self, search: Search) -> None:
        search.may_pause = self.may_pause
        self.has_costs = bool(search.costs) and not search.solver.inconsistent
        for plugin in self.plugins:
            plugin.on_search(self, search)

    def _note(self, event: str, **details: Any) -> None:
        if event == "bound" and not (self.reasoner and self.reasoner.optimum_proven):
            for plugin in self.plugins:
                plugin.on_bound(details["lower"])

    def pauses_soon(self) -> bool:
        """Whether the next answer, a pause or the end is sure to come at once."""
        return bool(self.reasoner and self.reasoner.search and self.reasoner.search.pauses_soon)

    def hear(self, news: News) -> bool:
        """Returns False if it is too early for news. May be called from a pulse."""
        return self.reasoner is not None and self.reasoner.hear(news)

    def findings(self) -> Findings:
        if self._final or self.reasoner is None:
            return self._final or Findings()
        drivers = self.session.drivers
        return self.reasoner.findings(drivers.statistics() if drivers else {})

    def warnings(self) -> list[str]:
        warnings, reasoner, drivers = super().warnings(), self.reasoner, self.session.drivers
        if reasoner:
            warnings += reasoner.warnings()
            warnings += drivers.warnings(reasoner.why_no_rounds()) if drivers else ()
        return warnings

    def parameters(self) -> dict[str, dict[str, object]]:
        return self.session.drivers.parameters() if self.session.drivers else {}

    def close(self) -> None:
        """Ends the session, for a caller that has made it for this call alone."""
        self.session.close()
