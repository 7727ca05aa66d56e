"""What follows for totals that share out the same things: not all can be below their average.

If each player is in one team, the teams' strengths have a fixed sum. So the greatest reaches the
average, and strengths that differ by at most 5 are all close to it. Clause learning cannot find
that, and without it a search spends its time on teams that are all too weak. The bounds that are
added here follow from the program's constraints, and exclude no answer.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from hwasp.grounding.totals.definitions import Definitions
from hwasp.grounding.totals.linear import Linear
from hwasp.grounding.totals.logic import Logic


class Averages:
    def __init__(self, logic: Logic, definitions: Definitions, required: Iterable[int]) -> None:
        """The `required` literals hold in every answer."""
        self.logic = logic
        self.required = {part for lit in required for part in logic.conjuncts(lit)}
        for lit in [lit for lit in self.required if abs(lit) in logic.synonyms]:
            self.required.update(logic.conjuncts(logic.synonyms[abs(lit)] * (1 if lit > 0 else -1)))
        self.choices: dict[int, tuple[int, ...]] = {}  # by atom: some of which at most one holds
        self.needed: set[tuple[int, ...]] = set()  # of these, at least one holds
        for lit in sorted(self.required):
            least, atoms = definitions.count(abs(lit))
            if lit > 0 and least == 1:
                self.needed.add(atoms)
            elif lit < 0 and least == 2 and self.choices.keys().isdisjoint(atoms):
                self.choices.update(dict.fromkeys(atoms, atoms))

    def extent(self, form: Linear) -> tuple[int, int]:
        free = {key: weight for key, weight in form.terms.items() if key not in self.choices}
        low, high = self.logic.extent(Linear(form.constant, free))
        for atoms in {
            id(each): each for each in map(self.choices.get, form.terms) if each
        }.values():
            weights = [form.terms.get(atom, 0) for atom in atoms] + [0] * (atoms not in self.needed)
            low, high = low + min(weights), high + max(weights)
        return low, high

    def bound_greatest(self, greatest: Linear, forms: Sequence[Linear]) -> None:
        least = -(-self.extent(Linear.sum((1, form) for form in forms))[0] // len(forms))
        if greatest.is_boolean:
            self.logic.add_rule(0, [-self.logic.at_least(greatest, least)])
        elif self.logic.is_in_use(min(greatest.terms)):
            self.logic.require(self.logic.true, greatest, ">=", least)

    def bound_close_ones(self, forms: Sequence[Linear]) -> None:
        """Those of which the program limits the differences."""
        logic = self.logic
        owners = {key: place for place, form in enumerate(forms) for key in form.terms}
        # By a form and a sign: how far it may lie beyond each other one.
        leads: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
        for lit in sorted(self.required):
            if threshold := logic.thresholds.get(abs(lit)):
                pair = set(map(owners.get, threshold.shape.keys, [-1] * len(threshold.shape.keys)))
                if len(pair) == 2 and -1 not in pair:
                    first, second = pair
                    difference = forms[first] - forms[second]
                    (low, high), extent = logic.allows(lit, difference), logic.extent(difference)
                    for sign, most in [(1, high)] * (high < extent[1]) + [(-1, -low)] * (
                        low > extent[0]
                    ):
                        for key, other in (((first, sign), second), ((second, -sign), first)):
                            leads[key][other] = min(most, leads[key].get(other, most))
        extents: dict[frozenset[int], tuple[int, int]] = {}
        for (place, sign), others in leads.items():
            if (group := frozenset([place, *others])) not in extents:
                extents[group] = self.extent(Linear.sum((1, forms[each]) for each in group))
            most = (sign * extents[group][sign > 0] + sum(others.values())) // len(group)
            logic.add_rule(0, [logic.at_least(forms[place] * sign, most + 1)])
