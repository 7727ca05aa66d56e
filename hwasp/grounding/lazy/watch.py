"""Follows a long grounding: which rule is at work, and is it worth starting again without it?"""

from collections import Counter
from collections.abc import Callable, Sequence
from math import prod

import clingo

from hwasp.grounding.lazy.census import Census
from hwasp.grounding.lazy.forecast import LEAST_INSTANCES, LEAST_INSTANCES_PER_ATOM, may_be_huge
from hwasp.grounding.lazy.outline import WITHOUT_VARIABLES, Statement, outline

# A forecast waits until the rule has made so many ground rules, and one for each third atom that it
# joins. Each survey in vain doubles the wait, so all together take a small share of the time.
FIRST_WAIT = 15_000
LONGEST_WAIT = 240_000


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
        return [each for each in suspects if likelihood(each) == likelihood(self.suspects[0])]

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
