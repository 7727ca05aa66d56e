"""Cuts short a cycle of sums, around which bounds would creep in a billion small steps.

The constraints on the cycle are added up so that its variables cancel, as in Fourier and Motzkin's
elimination. The sum holds wherever they all do, and says at once where the creeping would end.
This is rare, so it is plain Python, with exact numbers.
"""

from collections import Counter
from math import gcd
from typing import TYPE_CHECKING, Any, NamedTuple

from hwasp.core.constants import TRUE
from hwasp.integers.constants import (
    BY_RECORD,
    BY_ROW,
    CAUSE,
    NO_EVENT,
    PARENT,
    PREVIOUS,
    VALUE,
    VIEW,
)

if TYPE_CHECKING:
    from hwasp.integers.bounds import Bounds


class Link(NamedTuple):
    """While the literal is true, the sum of coefficient * view is at most the limit."""

    lifted: int  # the view
    lit: int
    terms: Counter[int]
    limit: int


def cut_cycle(bounds: "Bounds", rows: Any, view: int) -> bool:
    """For a view that keeps rising. False on a conflict."""
    cycle = _cycle_behind(bounds, rows, bounds.latest[view])
    if not cycle:
        return True
    _, _, terms, limit = cycle[0]
    for link in cycle[1:]:
        if times := terms[link.lifted]:
            factor = link.terms[link.lifted ^ 1]
            total = Counter({each: factor * count for each, count in terms.items()})
            total.update({each: times * count for each, count in link.terms.items()})
            terms = +Counter({each: count - total[each ^ 1] for each, count in total.items()})
            divisor = gcd(*terms.values()) or 1
            terms = Counter({each: count // divisor for each, count in terms.items()})
            limit = (factor * limit + times * link.limit) // divisor
    slack = limit - sum(count * bounds.low[each] for each, count in terms.items())

    def record(spared: int | None) -> int:
        made = bounds.begin_list()
        for link in cycle:
            bounds.list_literal(made, link.lit)
        for each in terms.keys() - {spared}:
            bounds.list_bound(made, each, bounds.low[each])
        return made

    if slack < 0:
        return bounds.fail(record(None), TRUE)
    for each, count in terms.items():
        value = -bounds.low[each] - slack // count
        if value > bounds.low[each ^ 1]:
            bounds.lift(each ^ 1, value, BY_RECORD, record(each))
    return True


def _cycle_behind(bounds: "Bounds", rows: Any, event: int) -> list[Link]:
    """Follows the latest cause of each event, until a view comes up again."""
    events = bounds.events
    links: list[Link] = []
    places: dict[int, int] = {}
    while event >= bounds.batch:
        view, cause, parent = (events[event + field] for field in (VIEW, CAUSE, PARENT))
        if view in places:
            return links[places[view] :]
        places[view] = len(links)
        if cause == BY_ROW:
            row = rows.owners[parent]
            span = range(rows.starts[row], rows.starts[row + 1])
            terms = Counter({rows.views[term]: rows.coefficients[term] for term in span})
            links.append(Link(view, rows.literals[row], terms, rows.limits[row]))
            causes = [_latest_before(bounds, each, event) for each in terms if each != view ^ 1]
            event = max(causes, default=NO_EVENT)
        elif cause == BY_RECORD or parent == NO_EVENT:
            break
        else:
            weight = events[event + VALUE] - events[parent + VALUE]
            links.append(Link(view, cause, Counter([events[parent + VIEW], view ^ 1]), -weight))
            event = parent
    return []


def _latest_before(bounds: "Bounds", view: int, end: int) -> int:
    event: int = bounds.latest[view]
    while event >= end:
        event = bounds.events[event + PREVIOUS]
    return event
