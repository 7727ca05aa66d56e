"""Follows a long grounding: which rule is at work, and is it worth starting again without it?"""

from collections import Counter
from collections.abc import Callable, Sequence
from math import prod

import clingo

from hwasp.grounding.lazy.census import Census
from hwasp.grounding.lazy.forecast import (
    LEAST_INSTANCES,
    LEAST_INSTANCES_PER_ATOM,
    forecast,
    may_be_huge,
)
from hwasp.grounding.lazy.outline import WITHOUT_VARIABLES, Statement, outline

# A forecast waits until the rule has made so many ground rules, and one for each third atom that it
# joins. Each survey in vain doubles the wait, so all together take a small share of the time.
FIRST_WAIT = 15_000
LONGEST_WAIT = 240_000
LEAD = 3  # a rule to come is blamed if it has so many times the work of the present one


class Watch:
    def __init__(self, control: clingo.Control, text: str) -> None:
        self.control = control
        self.census = Census(control)
        self.statements = [each for each in outline(text, WITHOUT_VARIABLES) if each.is_grounded]
        self.suspects: tuple[Statement, ...] = ()
        # Statements are known by their starts.
        self.unexplained: Counter[tuple[int, ...]] = Counter()  # ground rules, by their suspects
        self.forecast: set[int] = set()
        self.surveyed: set[int] = set()
        self.glanced: set[int] = set()
        self.seen: set[int] = set()  # at work
        self.ahead: list[Statement] = []  # one that is still to come, and far larger

    def sample(self, head: Sequence[int], body: Sequence[int]) -> list[Statement]:
        """The statements that have most likely made this ground rule, and are equally likely."""
        self.census.update(self.control.symbolic_atoms.signatures)
        heads = self.census.predicates(head)
        positive = self.census.predicates(lit for lit in body if lit > 0)
        negative = self.census.predicates(lit for lit in body if lit < 0)
        suspects = [
            statement
            for statement in self.statements
            if (heads <= statement.heads if head else not statement.heads)
            and positive <= statement.positive
            and negative <= statement.negative | statement.positive
            and (heads or positive or negative)
        ]

        def likelihood(each: Statement) -> tuple[bool, int, int]:
            """One that has a plain head like the ground rule, or none, comes first."""
            return bool(each.heads) == bool(heads), each.width, prod(self.sizes(each))

        self.suspects = tuple(sorted(suspects, key=likelihood, reverse=True))
        likeliest = [each for each in suspects if likelihood(each) == likelihood(self.suspects[0])]
        self.seen.update(each.start for each in likeliest)
        self.ahead = [each for each in self.ahead if each.start not in self.seen]
        return likeliest

    def look_ahead(self, rules: int, work: Callable[[Statement], int | None]) -> None:
        """Finds the rule with the most work to come, after so many ground rules.

        One that has more instances than that cannot be done yet, unless it only derives facts.
        """

        def instances(statement: Statement, least: float) -> float:
            rough = forecast(statement, self.census)[0]
            counted = work(statement) if rough > least else None
            return rough if counted is None else counted

        most, self.ahead = float(LEAD * rules), []
        for statement in filter(self.is_to_come, self.statements):
            sizes = [self.census.sizes.get(signature, 1) for signature in statement.positive]
            if max(sizes, default=1) ** statement.width > most:
                if (count := instances(statement, most)) > most:
                    most, self.ahead = count, [statement]
        if self.ahead and any(
            each.is_rule() and LEAD * (instances(each, 0) - rules) > most
            for each in self.suspects[:1]
        ):
            self.ahead = []

    def is_to_come(self, statement: Statement) -> bool:
        growing = {head for each in self.suspects[:1] for head in each.heads}
        has_heads = bool(statement.heads) and statement.heads <= self.census.sizes.keys() - growing
        return statement.is_rule() and statement.start not in self.seen and not has_heads

    def sizes(self, statement: Statement) -> list[int]:
        joined = statement.positive | statement.negative
        return [self.census.sizes.get(signature, 1) for signature in joined]

    def finds_huge_rule(self, rules: int, is_huge: Callable[[Statement], bool]) -> bool:
        """The last sample stands for so many ground rules, or for none at a mere glance."""
        group = tuple(sorted(statement.start for statement in self.suspects))
        self.unexplained[group] += rules
        for statement in self.suspects:
            is_decided = statement.is_marked or statement.start in self.surveyed
            if statement.may_be_huge_join() and not is_decided:
                if not rules:
                    if self.deserves_early_survey(statement) and is_huge(statement):
                        return True
                elif self.deserves_survey(statement, group):
                    self.surveyed.add(statement.start)
                    if is_huge(statement):
                        return True
        return False

    def deserves_early_survey(self, statement: Statement) -> bool:
        is_new = statement.start not in self.glanced
        self.glanced.add(statement.start)
        return is_new and may_be_huge(statement, self.census, sum(self.sizes(statement)))

    def deserves_survey(self, statement: Statement, group: tuple[int, ...]) -> bool:
        """By its forecast or, since that can be far too low, by the rules that have come."""
        atoms = sum(self.sizes(statement))
        is_forecast = statement.start in self.forecast
        if is_forecast:
            wait = max(LEAST_INSTANCES, LEAST_INSTANCES_PER_ATOM * atoms // 2)
        else:
            wait = max(min(FIRST_WAIT << len(self.surveyed), LONGEST_WAIT), atoms // 3)
        if self.unexplained[group] < wait:
            return False
        self.forecast.add(statement.start)
        if is_forecast or may_be_huge(statement, self.census, atoms):
            self.unexplained[group] -= wait
            return True
        return False
