"""Plans the joins of lazy rules over the solver's literals, and adds their propagators."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import inf, sqrt

from hwasp.core.solver import Solver
from hwasp.joins.constants import EQUAL, LESS, UNEQUAL
from hwasp.joins.join import Plan
from hwasp.joins.lazy_program import LazyProgram, LazyRule, Origin
from hwasp.joins.planning import Part, Planner
from hwasp.joins.rules import Condition, Rule
from hwasp.joins.tables import Table
from hwasp.propagators.lazy_expansion import Expansion
from hwasp.propagators.lazy_heads import LazyHeads
from hwasp.propagators.lazy_instances import Inference, LazyInstances, Trigger
from hwasp.vectors import IntVec

# Most heads end up false, which is when their literal `not l` holds.
FALSE_HEADS = 0.5
MOST_FACTORED_PARTS = 4  # the plans for factors grow with the fourth power of this
NO_TARGET: Sequence[Part | None] = [None]  # such a plan can only find a conflict
# In the work of a join, which counts 1 for each row: storing a literal, and visiting a watch.
LITERAL_WORK = 5
WATCH_WORK = 0.5
MOST_EXPANDED_LITERALS = 30_000_000  # of one rule, which then takes up to a gigabyte
# Binary clauses are small, and far quicker than any join. They are bought at this share of their
# price, so that the rent and the price together stay below what gringo would have taken.
BINARY_SHARE = 0.2
HASTY_PRICE = 40  # a few runs of a join


class LazyJoins:
    def __init__(self, lazy: LazyProgram, atom_literals: IntVec) -> None:
        self.lazy = lazy
        self.tables = {
            table: table.renamed(atom_literals)
            for rule in lazy.rules
            for table in (*rule.tables, rule.head_table)
            if table is not None
        }
        self.triggered: dict[Table, list[Plan]] = {}  # for each table that has an open literal
        self.first_plans: list[Plan] = []
        self.parts: list[list[Part]] = []  # by rule

    def literals(self) -> Iterator[IntVec]:
        """They must survive simplification."""
        return (table.literals for table in self.tables.values())

    def joins_most_of(self, variable_count: int) -> bool:
        return 2 * sum(map(len, self.literals())) > variable_count

    def attach(self, solver: Solver, hasty: bool = False) -> None:
        """On level 0. If `hasty`, rules become clauses as early in a search as tests need."""
        values = solver.trail.values
        self.triggered = {table: [] for table in self.tables.values() if table.count(values, 0)}
        source_plans, width = [], 0
        for number, lazy_rule in enumerate(self.lazy.rules):
            rule = lazy_rule.rule
            parts = []
            for place, atom in enumerate(rule.body):
                table = self.tables[lazy_rule.tables[place]]
                # As if the atoms assigned one of n values to each of n things.
                true_rows = table.count(values, 1) + sqrt(table.count(values, 0))
                share = true_rows / len(table) if table in self.triggered else None
                parts.append(Part(place, atom.variables(), table, atom.is_negative, False, share))
            if rule.head and lazy_rule.head_table is not None:
                table = self.tables[lazy_rule.head_table]
                share = FALSE_HEADS if table in self.triggered else None
                head = Part(len(parts), rule.head.variables(), table, False, False, share)
                source_plans.append(_plan(rule, [*map(_possible, parts)], head))
                width = max(width, sum(part.table in self.triggered for part in parts))
                parts.append(head)
            self.parts.append(parts)
            self.plan_inferences(number, rule, parts, 0 if hasty else lazy_rule.origin.instances)
            for factor, factor_parts in self.factors(rule, parts):
                self.plan_inferences(number, factor, factor_parts, 0)
            solver.pulse()
        self.inference = Inference(solver, self.lazy.terms, len(self.lazy.rules))
        triggers = [Trigger(table, plans) for table, plans in self.triggered.items()]
        prices = [
            HASTY_PRICE if hasty else _price(lazy_rule.origin, len(self.open_parts(parts)))
            for lazy_rule, parts in zip(self.lazy.rules, self.parts, strict=True)
        ]
        expansion = Expansion(solver, self.lazy.terms, prices, self.plan_expansion)
        LazyInstances(solver, self.inference, expansion, triggers, self.first_plans)
        if source_plans:
            solver.add_propagator(LazyHeads(solver, self.lazy.terms, source_plans, width))

    def open_parts(self, parts: Sequence[Part]) -> list[Part]:
        return [part for part in parts if part.table in self.triggered]

    def plan_expansion(self, number: int) -> Plan:
        parts = [*map(_possible, self.parts[number])]
        return Planner(self.lazy.rules[number].rule, parts, terms=self.lazy.terms).finish()

    def plan_inferences(
        self, number: int, rule: Rule, parts: Sequence[Part], instances: int
    ) -> None:
        open_parts = self.open_parts(parts)
        # A clause of up to three literals is watched at each, and a longer one at two.
        watches = instances * (1 if len(open_parts) <= 3 else 2 / len(open_parts))
        for trigger in [None, *open_parts]:
            others = [part for part in parts if part is not trigger]
            targets = [part for part in open_parts if part is not trigger]
            for target in targets or NO_TARGET:
                roles = [
                    _possible(part) if part is target else part._replace(must_hold=True)
                    for part in others
                ]
                plan = _plan(rule, roles, trigger, target)
                plan.rule = number
                if trigger:
                    runs = len(trigger.table) * max(len(targets), 1)
                    plan.allowance = WATCH_WORK * watches / runs
                (self.triggered[trigger.table] if trigger else self.first_plans).append(plan)

    def factors(self, rule: Rule, parts: Sequence[Part]) -> Iterator[tuple[Rule, list[Part]]]:
        """An atom that fills two places is one literal, so its instance propagates sooner."""
        open_parts = self.open_parts(parts)
        for first, second in combinations(open_parts, 2):
            if first.table is second.table and len(open_parts) <= MOST_FACTORED_PARTS:
                same = list(zip(first.variables, second.variables, strict=True))
                if not any(
                    test in (LESS, UNEQUAL) and ((left, right) in same or (right, left) in same)
                    for test, left, right in rule.conditions
                ):
                    equations = (Condition(EQUAL, *pair) for pair in same)
                    factor = rule._replace(conditions=(*equations, *rule.conditions))
                    yield factor, [part for part in parts if part is not second]

    def used_instances(self) -> tuple[int, ...]:
        return tuple(map(self.inference.used, range(len(self.lazy.rules))))


def plan_instances(lazy_rule: LazyRule) -> Plan:
    """Over all instances, in the program's atoms."""
    rule = lazy_rule.rule
    parts = [
        Part(place, atom.variables(), lazy_rule.tables[place], atom.is_negative)
        for place, atom in enumerate(rule.body)
    ]
    if rule.head and lazy_rule.head_table is not None:
        parts.append(Part(len(parts), rule.head.variables(), lazy_rule.head_table))
    return _plan(rule, parts, None)


def _price(origin: Origin, width: int) -> float:
    literals = origin.instances * width
    if literals > MOST_EXPANDED_LITERALS:
        return inf
    return (origin.rows + LITERAL_WORK * literals) * (BINARY_SHARE if width <= 2 else 1)


def _possible(part: Part) -> Part:
    return part._replace(true_share=None)


def _plan(
    rule: Rule, parts: Sequence[Part], trigger: Part | None, target: Part | None = None
) -> Plan:
    planner = Planner(rule, parts)
    if trigger:
        planner.trigger(trigger)
    return planner.finish([target.place] if target else None)
