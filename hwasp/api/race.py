"""Who takes which place in a portfolio."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from hwasp.api.request import Entrant, Request
from hwasp.api.single_search import SingleSearch, import_reasoner, load_drivers
from hwasp.errors import UsageError
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.exchange import Exchange, Stall
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.portfolio import Portfolio, is_improving

# What the default searches of a portfolio do differently, in turn.
VARIATIONS: Sequence[dict[str, Any]] = (
    {},
    {"stable_mode": False, "proving": True},
    {"target_phases": False, "vivification": False},
    {"dynamic_restarts": False, "clausal_weights": False, "proving": True},
)


class RacingSearch(SingleSearch):
    def __init__(self, stall: Stall, *details: Any, **named: Any) -> None:
        super().__init__(*details, **named)
        self.stall = stall
        for member in self.driver.members if self.driver else ():
            member.is_racing = True

    def models(self, program: Program, pulse: Pulse) -> Iterator[Model]:
        if is_improving(program, self.options):
            self.options = self.options._replace(models=0)
        options = self.options
        if options.techniques.proving and options.sign_def == "asp" and not program.priorities:
            # From the far end of the search space it repeats less of the others' work.
            self.options = options._replace(sign_def="pos")
        models = super().models(program, pulse)
        assert self.reasoner is not None
        self.reasoner.stall = self.stall
        for model in models:
            yield model._replace(atoms=self.reasoner.truth_values()) if model.found_by else model


def portfolio_for(request: Request, pulse: Pulse) -> tuple[Portfolio, bool]:
    """With whether any of its drivers reads the formula."""
    import_reasoner()  # once, and not in each racer
    filler, reads_formula = _inspect_drivers(request, pulse)
    exchange = Exchange(request.threads)
    entries: list[partial[RacingSearch]] = []
    alike = 0
    spare_places = request.threads - len(request.entrants)
    for driver, statements in [*request.entrants, *[filler] * spare_places]:
        options = request.options._replace(heuristic_statements=statements)
        if driver is filler.driver:
            options, alike = varied(options, alike), alike + 1
        drivers = request.drivers_with(driver)
        entries.append(
            partial(
                RacingSearch,
                Stall(exchange, len(entries)),
                options,
                drivers,
                request.verify,
                racing=True,
                warm_start=request.warm_start,
                assumptions=request.wishes.assumptions if request.wishes else None,
            )
        )
    return Portfolio(request.options, entries, exchange), reads_formula


def varied(options: Options, place: int) -> Options:
    """The options of the default search at this place; the first one keeps those given."""
    strategy = options.opt_strategy
    if place % 2 and strategy != "auto":
        strategy = "bb" if strategy == "usc" else "usc"
    return options._replace(
        seed=options.seed + place,
        opt_strategy=strategy,
        techniques=options.techniques._replace(**VARIATIONS[place % len(VARIATIONS)]),
    )


def _inspect_drivers(request: Request, pulse: Pulse) -> tuple[Entrant, bool]:
    """Who fills the spare places, and whether any driver reads the formula.

    The default search does, unless a driver's lazy constraint is part of the problem.
    Loading each driver here also reports a faulty one before a long grounding.
    """
    plans = request.drivers_with(*(entrant.driver for entrant in request.entrants))
    if not plans:
        return Entrant(), False
    with closing(load_drivers(plans, pulse)) as group:
        for driver in group.members:
            if driver.is_constraint or not driver.is_lazy():
                continue
            if len(request.entrants) > 1:
                raise UsageError(
                    f"{driver.host.label} has a lazy constraint that the other heuristics lack, so"
                    " it cannot race against them; give the constraint to all with --constraint"
                )
            return request.entrants[0], group.reads_formula()
        return Entrant(), group.reads_formula()
