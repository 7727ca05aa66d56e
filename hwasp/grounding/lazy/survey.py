"""What a rule comes to over the atoms that gringo has: its instances, its heads and its facts."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from math import prod

from hwasp.grounding.lazy.domains import Domains
from hwasp.grounding.lazy.forecast import LEAST_INSTANCES, LEAST_INSTANCES_PER_ATOM
from hwasp.joins.collecting import Collector, Counter, values_of_facts
from hwasp.joins.constants import EQUAL, OPEN
from hwasp.joins.join import Plan
from hwasp.joins.planning import Part, Planner
from hwasp.joins.rules import CALCULATED, WILDCARD, Rule, Signature, variables_in
from hwasp.joins.tables import Table
from hwasp.joins.views import Views
from hwasp.pulse import idle

# A plan that discards more than this is poor, and gringo may well have a better one.
MOST_ROWS_PER_INSTANCE = 300
PROBES = 4000
LOOKUP_ROWS = 4  # what it costs at least to look for one instance
COUNTED_ROWS = 300_000  # a millisecond or two
UNLIMITED = 2**62


class Survey:
    def __init__(self, rule: Rule, domains: Domains) -> None:
        self.rule = rule
        self.domains = domains
        self.values = values_of_facts(0)
        self.predicates: dict[Signature, Table] = {}
        self.views = Views(self.predicate, min, domains.terms, self.values, idle)
        self.parts = [
            Part(place, atom.variables(), self.views[atom], atom.is_negative)
            for place, atom in enumerate(rule.body)
        ]
        self.instances, self.rows, self.is_exact = self.count(Planner(rule, self.parts).finish())
        self.heads: Table | None = None  # once they are listed

    def predicate(self, signature: Signature) -> Table:
        if signature not in self.predicates:
            self.predicates[signature] = self.domains.table(signature, False)
        return self.predicates[signature]

    def count(self, plan: Plan) -> tuple[int, int, bool]:
        counter = Counter(self.domains.terms, self.values, idle)
        counter.work_limit = 2000  # less than the probes take
        if not counter.run(plan, 0):
            instances, rows = counter.estimate(plan, PROBES)
            counter = Counter(self.domains.terms, self.values, idle)
            counter.work_limit = 8 * COUNTED_ROWS
            if rows > COUNTED_ROWS or not counter.run(plan, 0):
                return round(instances), round(rows), False
            return counter.instances, round(rows), True
        return counter.instances, counter.work, True

    def is_over_facts(self) -> bool:
        return not any(part.table.count(self.values, 0) for part in self.parts)

    def is_huge(self) -> bool:
        tables = {id(part.table): len(part.table) for part in self.parts}
        room_for_heads = self.instances // LEAST_INSTANCES_PER_ATOM - sum(tables.values())
        return (
            self.instances >= LEAST_INSTANCES
            and self.rows <= MOST_ROWS_PER_INSTANCE * self.instances
            and room_for_heads > 0
            and (self.most_heads() < room_for_heads or self.list_heads(room_for_heads))
        )

    def most_heads(self) -> int:
        candidates = list(self.candidates())
        is_covered = {name for part in candidates for name in part.variables} >= {
            *self.head_variables
        }
        return prod(len(part.table) for part in candidates) if is_covered else UNLIMITED

    @cached_property
    def head_variables(self) -> tuple[str, ...]:
        return self.rule.head.variables() if self.rule.head else ()

    def list_heads(self, most: int = UNLIMITED) -> bool:
        """Returns False if there are too many.

        With few heads for many instances, it is quicker to take each combination of their
        arguments, and look for one instance.
        """
        if self.rule.head is None or self.heads is not None:
            return True
        candidates = list(self.candidates())
        if prod(len(part.table) for part in candidates) * LOOKUP_ROWS < self.rows:
            self.heads = self.collect(candidates, self.parts, self.head_variables, most, self.rows)
        if self.heads is None:
            self.heads = self.collect([], self.parts, self.head_variables, most)
        return self.heads is not None and len(self.heads) < most

    def candidates(self) -> Iterator[Part]:
        """The values of the head's variables, from the smallest tables that have them."""
        wanted = set(self.head_variables)
        for test, name, term in self.rule.conditions:
            if test == EQUAL and name in wanted and str(name).startswith(CALCULATED):
                wanted.update(variables_in(term))
        for part in sorted(self.parts, key=lambda part: len(part.table)):
            kept = tuple(name for name in part.variables if name in wanted)
            if kept and not part.is_negative:
                wanted.difference_update(kept)
                pattern = [name if name in kept else WILDCARD for name in part.variables]
                yield Part(len(self.parts), kept, self.views.select(part.table, pattern))

    def fact_instances(self, variables: Sequence[str]) -> Table | None:
        """For each head that facts alone derive, the values of one instance."""
        if not all(part.is_negative or part.table.count(self.values, 1) for part in self.parts):
            return None
        parts = [
            part._replace(must_hold=True)
            if part.is_negative
            else part._replace(table=part.table.without(OPEN))
            for part in self.parts
        ]
        return self.collect([], parts, variables, UNLIMITED)

    def collect(
        self,
        first: Sequence[Part],
        parts: Sequence[Part],
        outputs: Sequence[str],
        most: int,
        work_limit: int = UNLIMITED,
    ) -> Table | None:
        """A row for each head, up to the `most`. None if it takes too long."""
        planner = Planner(self.rule, parts, terms=self.domains.terms)
        for part in first:
            planner.settle()
            planner.loop_over(part)
        plan = planner.finish(self.head_variables)
        identity = map(planner.bound.__getitem__, self.head_variables)
        registers = map(planner.bound.__getitem__, outputs)
        collector = Collector(self.domains.terms, self.values, idle, identity, registers)
        collector.most, collector.work_limit = most, work_limit
        if first and not any(part.table.count(self.values, 0) for part in first):
            listed = [name for part in first for name in part.variables]
            collector.may_repeat = sorted(listed) != sorted(self.head_variables) or plan.cut < len(
                first
            )
        is_complete = collector.run(plan, 0) or len(collector.table) == most
        return collector.table if is_complete else None

    def is_outdated(self, predicates: Mapping[Signature, Table]) -> bool:
        """Whether a positive atom has come to fit more rows than the survey saw."""
        return any(
            len(predicates[atom.signature]) != len(self.predicate(atom.signature))
            and len(self.views.select(self.domains.table(atom.signature, False), atom.pattern))
            > len(self.views[atom])
            for atom in self.rule.body
            if not atom.is_negative
        )

    def undefined_sites(self) -> list[int]:
        """The operations that cost the rule an instance; in a huge rule, as far as probes show."""
        if not self.rule.sites:
            return []
        plan = Planner(self.rule, self.parts, cautious=True).finish()
        self.count(plan)
        return [site for site in range(1, self.rule.sites + 1) if plan.undefined[site]]
