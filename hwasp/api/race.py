"""Who takes which place in a portfolio."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from hwasp.api.request import Entrant, Request
from hwasp.api.single_search import SingleSearch, import_reasoner
from hwasp.errors import UsageError
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.portfolio import Portfolio, is_improving

# What the default searches of a portfolio do differently, in turn.
VARIATIONS: Sequence[dict[str, Any]] = (
    {},
    {"dynamic_restarts": False, "target_phases": False},
    {"target_phases": False, "vivification": False},
    {"dynamic_restarts": False, "clausal_weights": False},
)


class RacingSearch(SingleSearch):
    def models(self, program: Program, pulse: Pulse) -> Iterator[Model]:
        if is_improving(program, self.options):
            self.options = self.options._replace(models=0)
        for model in super().models(program, pulse):
            assert self.reasoner is not None
            yield model._replace(atoms=self.reasoner.truth_values()) if model.found_by else model


def portfolio_for(request: Request, pulse: Pulse) -> Portfolio:
    import_reasoner()  # once, and not in each racer
    filler = _filler(request, pulse)
    entries = []
    alike = 0
    spare_places = request.threads - len(request.entrants)
    for driver, statements in [*request.entrants, *[filler] * spare_places]:
        options = request.options._replace(heuristic_statements=statements)
        if driver is filler.driver:
            options, alike = varied(options, alike), alike + 1
        entries.append(partial(RacingSearch, options, driver, request.verify))
    return Portfolio(request.options, entries)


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


def _filler(request: Request, pulse: Pulse) -> Entrant:
    """The default search, unless a driver's lazy constraint is part of the problem.

    Loading each driver here also reports a faulty one before a long grounding.
    """
    for entrant in request.entrants:
        if entrant.driver is None:
            continue
        from hwasp.driving.loaded_driver import LAZY_METHODS

        with closing(entrant.driver.load(pulse)) as driver:
            host = driver.host
            if not any(map(host.handles, LAZY_METHODS)):
                continue
            if len(request.entrants) > 1:
                raise UsageError(
                    f"{host.label} has a lazy constraint that the other heuristics lack, so it"
                    " cannot race against them; give it alone, with or without -t"
                )
            return entrant
    return Entrant()
