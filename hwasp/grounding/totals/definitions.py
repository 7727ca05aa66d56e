"""Sees through the atoms that have only plain rules, to the literals for which they stand."""

import cython

if not cython.compiled:
    from hwasp.program.constants import DISJUNCTION, RULE_HEADER, WEIGHT_RULE_HEADER
    from hwasp.program.program import Program
    from hwasp.vectors import IntVec

NO_RULE = -1
OPAQUE = -2


class Definitions:
    @cython.locals(program=Program, true_atoms=IntVec)
    def __init__(self, program: "Program", true_atoms: "IntVec") -> None:
        """Takes the `true_atoms` out of all positive bodies, and the facts that follow."""
        self.rules = program.rules
        self.places = IntVec()  # by atom: where its rule is
        self.places.grow(program.atom_count + 1, NO_RULE)
        is_true = IntVec()
        is_true.grow(program.atom_count + 1, 0)
        for index in range(true_atoms.size):
            is_true.data[true_atoms.data[index]] = 1
        self.required = IntVec()  # the literals that a constraint demands all by themselves
        self.index_rules(is_true)
        self.end = self.rules.size  # of the rules that gringo wrote
        self.latest, self.chain = IntVec(), IntVec()
        self.weight_rules = program.weight_rules
        self.weight_places: dict[int, int] = {}  # of the heads that have no other rule
        start = 0
        while start < program.weight_rules.size:
            head = program.weight_rules.data[start]
            self.weight_places[head] = start if self.places.data[head] == NO_RULE else OPAQUE
            self.places.data[head] = OPAQUE
            start += WEIGHT_RULE_HEADER + 2 * program.weight_rules.data[start + 2]

    def index_rules(self, is_true: "IntVec") -> None:
        data = self.rules.data
        start = size = 0
        while start < self.rules.size:
            kind, heads = data[start], data[start + 1]
            body = start + RULE_HEADER + heads
            end = body + data[start + 2]
            place = size
            for position in range(start, end):
                number = data[position]
                if start + RULE_HEADER <= position < body:
                    is_first = (
                        kind == DISJUNCTION and heads == 1 and self.places.data[number] == NO_RULE
                    )
                    self.places.data[number] = place if is_first else OPAQUE
                if position < body or number < 0 or not is_true.data[number]:
                    data[size] = number
                    size += 1
            data[place + 2] = size - place - RULE_HEADER - heads
            if kind == DISJUNCTION and heads == 1 and data[place + 2] == 0:
                is_true.data[data[size - 1]] = 1
            elif kind == DISJUNCTION and heads == 0 and data[place + 2] == 1:
                self.required.push(-data[size - 1])
            start = end
        self.rules.size = size

    def body(self, atom: int) -> list[int] | None:
        """Of its one rule, if that is a plain one."""
        place = self.places.data[atom]
        return None if place < 0 else self.body_at(place)

    def bodies(self, atom: int) -> list[list[int]] | None:
        """Of all its rules, if it has some and they are plain ones."""
        if atom >= self.places.size:
            return None
        if atom in self.weight_places:
            return self.alternatives(self.weight_places[atom])
        if self.latest.size == 0:
            self.chain_rules()
        link, found = self.latest.data[atom], []
        while link >= 0:
            found.append(self.body_at(self.chain.data[link]))
            link = self.chain.data[link + 1]
        return found if found and link == NO_RULE else None

    def alternatives(self, place: int) -> list[list[int]] | None:
        """The literals of a weight rule, if each is enough."""
        if place < 0:
            return None
        terms = self.terms_at(place)
        is_each_enough = 0 < self.weight_rules[place + 1] <= min(terms[1::2], default=0)
        return [[lit] for lit in terms[::2]] if is_each_enough else None

    def terms_at(self, place: int) -> list[int]:
        """Of a weight rule: each literal, and then its weight."""
        start = place + WEIGHT_RULE_HEADER
        return list(self.weight_rules.store[start : start + 2 * self.weight_rules[place + 2]])

    def chain_rules(self) -> None:
        """A link is the place of a rule, and the link before it. Few programs need them."""
        self.latest.grow(self.places.size, NO_RULE)
        data, start = self.rules.data, 0
        while start < self.end:
            heads = data[start + 1]
            for position in range(start + RULE_HEADER, start + RULE_HEADER + heads):
                head = data[position]
                if data[start] == DISJUNCTION and heads == 1:
                    self.chain.push(start)
                    self.chain.push(self.latest.data[head])
                    self.latest.data[head] = self.chain.size - 2
                else:
                    self.latest.data[head] = OPAQUE
            start += RULE_HEADER + heads + data[start + 2]

    def body_at(self, place: int) -> list[int]:
        start = place + RULE_HEADER + 1
        return [self.rules.data[at] for at in range(start, start + self.rules.data[place + 2])]

    def count(self, atom: int) -> tuple[int, tuple[int, ...]]:
        """If it says just that so many of some atoms hold: that number, and the atoms. Else 0."""
        place = self.weight_places.get(atom, OPAQUE)
        if place >= 0:
            terms = self.terms_at(place)
            if (
                set(terms[1::2]) == {1}
                and min(terms) > 0
                and 2 * len(set(terms[::2])) == len(terms)
            ):
                return self.weight_rules[place + 1], tuple(sorted(terms[::2]))
        return 0, ()
