"""Reads the made-up predicates out of gringo, for the parent."""

import pickle

from hwasp.grounding.lazy.domains import Domains
from hwasp.grounding.totals import sites
from hwasp.grounding.totals.plan import Plan
from hwasp.grounding.totals.recheck import Recheck
from hwasp.grounding.totals.sites import Unfit
from hwasp.joins.constants import FAILS
from hwasp.joins.terms import is_number


def tables_for(plan: Plan, domains: Domains, recheck: Recheck) -> bytes:
    """Raises Unfit if the costs may have a priority that gringo would have dropped."""
    arities = {sites.ELEMENTS: 3, sites.COSTS: 4}
    for number, site in enumerate(plan.sites):
        if site.kind in (sites.AGGREGATE, sites.TEST, sites.CONTEXT):
            arities[sites.site_name(number)] = site.arity
    tables = {name: domains.table((name, arity, True), True) for name, arity in arities.items()}
    cells, uses = tables[sites.COSTS].cells.tolist(), set()
    for row, lit in enumerate(tables[sites.COSTS].literals):
        number, priority, weight, _ = cells[4 * row : 4 * row + 4]
        counts = is_number(weight) or domains.terms.take_apart(weight)[0][3].startswith(
            sites.PREFIX
        )
        if lit != FAILS and is_number(priority) and counts:
            uses.add((number, priority))
    certain = {priority for number, priority in uses if not plan.sites[number].sources}
    unseen = recheck.unseen_priorities({priority for _, priority in uses} - certain)
    for number, priority in sorted(uses):
        if priority in unseen:
            reason = f"priority {priority} may have no tuple; add `#minimize {{ 0@{priority} }}.`"
            raise Unfit(plan.sites[number].sources, plan.sites[number].place, reason)
    predicates = {f"{name}/{arity}" for name, arity, _ in plan.carriers}
    numbered = list(map(domains.value_of, plan.numbered_terms))
    return pickle.dumps((plan.sites, tables, domains.terms, predicates, numbered))
