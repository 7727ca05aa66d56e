"""Who takes which place in a portfolio."""

from contextlib import closing
from functools import partial

from hwasp.api.request import Entrant, Request
from hwasp.api.single_search import SingleSearch, import_reasoner
from hwasp.errors import UsageError
from hwasp.pulse import Pulse
from hwasp.reasoning.portfolio import Entry, Portfolio, varied


def portfolio_for(request: Request, pulse: Pulse) -> Portfolio:
    import_reasoner()  # once, and not in each racer
    filler = _filler(request, pulse)
    entries: list[Entry] = []
    alike = 0
    spare_places = request.threads - len(request.entrants)
    for driver, statements in [*request.entrants, *[filler] * spare_places]:
        options = request.options._replace(heuristic_statements=statements)
        if driver is filler.driver:
            options, alike = varied(options, alike), alike + 1
        entries.append((options, partial(SingleSearch, driver=driver, verify=request.verify)))
    return Portfolio(request.options, entries)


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
