"""The passes over a whole program that judge one candidate answer, each in linear time.

The reduct keeps the rules whose body holds, with their true head atoms and their true positive body
atoms. Every body counts as a sum: a normal one needs all its atoms, at a weight of 1 each.
"""

from collections.abc import Iterable

import cython

from hwasp.pulse import Pulse
from hwasp.verifier.minimality import OpenRule

if not cython.compiled:
    from hwasp.program.constants import ALWAYS, CHOICE, RULE_HEADER, WEIGHT_RULE_HEADER
    from hwasp.program.program import Program
    from hwasp.vectors import ByteVec, IntVec, LongVec

PULSE_RULES = 200_000 if cython.compiled else 2000


class Reduct:
    @cython.locals(atom=cython.int)
    def __init__(self, program: Program, true_atoms: Iterable[int], pulse: Pulse) -> None:
        self.program = program
        self.pulse = pulse
        self.until_pulse = PULSE_RULES
        # By atom
        self.true, self.supported, self.derived = ByteVec(), ByteVec(), ByteVec()
        for flags in (self.true, self.supported, self.derived):
            flags.grow(program.atom_count + 1, 0)
        self.latest_term = IntVec()
        self.latest_term.grow(program.atom_count + 1, -1)
        # By rule. A rule forces all its true heads, unless it is a disjunction of several.
        self.head_starts, self.term_starts = IntVec([0]), IntVec([0])
        self.forcing = IntVec()
        self.spare = LongVec()  # the weight that the body can lose and still hold
        self.lacking = LongVec()  # the weight that has yet to be derived
        self.heads = IntVec()
        # By term, which is a weighted body atom. The terms of one atom are chained.
        self.term_atoms, self.term_weights = IntVec(), IntVec()
        self.term_rules, self.earlier_terms = IntVec(), IntVec()
        self.queue = IntVec()  # derived atoms
        self.true_count = 0
        for atom in true_atoms:
            self.true_count += 1 - self.true.data[atom]
            self.true.data[atom] = 1

    def holds(self, lit: int) -> bool:
        if lit < 0:
            return self.true.data[-lit] == 0
        return lit == ALWAYS or self.true.data[lit] != 0

    def tick(self) -> None:
        self.until_pulse -= 1
        if self.until_pulse == 0:
            self.until_pulse = PULSE_RULES
            self.pulse()

    def collect_rules(self) -> tuple[list[int], list[int]] | None:
        """Build the reduct. Stops at a violated rule, and returns its head and true literals."""
        rules = self.program.rules
        start = 0
        while start < rules.size:
            head = start + RULE_HEADER
            body = head + rules.data[start + 1]
            end = body + rules.data[start + 2]
            if not self.collect_rule(rules.data[start] == CHOICE, head, body, end):
                return items(rules, head, body, 1), items(rules, body, end, 1)
            start = end
        rules = self.program.weight_rules
        start = 0
        while start < rules.size:
            body = start + WEIGHT_RULE_HEADER
            end = body + 2 * rules.data[start + 2]
            if not self.collect_weight_rule(rules.data[start], rules.data[start + 1], body, end):
                summed = [lit for lit in items(rules, body, end, 2) if self.holds(lit)]
                return [rules.data[start]] if rules.data[start] else [], summed
            start = end
        return None

    def collect_rule(self, choice: bool, head: int, body: int, end: int) -> bool:
        self.tick()
        data = self.program.rules.data
        for index in range(body, end):
            if not self.holds(data[index]):
                return True
        first = self.heads.size
        forcing = True
        for index in range(head, body):
            if self.holds(data[index]):
                self.heads.push(data[index])
                forcing = forcing and (choice or data[index] == self.heads.data[first])
        if self.heads.size == first:
            return choice
        lacking = 0
        for index in range(body, end):
            if data[index] > 0:
                self.add_term(data[index], 1)
                lacking += 1
        self.close_rule(forcing, 0, lacking)
        return True

    def collect_weight_rule(self, head: int, bound: int, body: int, end: int) -> bool:
        self.tick()
        data = self.program.weight_rules.data
        total = 0
        for index in range(body, end, 2):
            if self.holds(data[index]):
                total += data[index + 1]
        if total < bound:
            return True
        if head == 0 or not self.holds(head):
            return False
        self.heads.push(head)
        lacking = bound - total
        for index in range(body, end, 2):
            if data[index] > 0 and self.holds(data[index]):
                self.add_term(data[index], data[index + 1])
                lacking += data[index + 1]
        self.close_rule(True, total - bound, lacking)
        return True

    def grant(self, atom: int) -> None:
        """As by a choice rule with no body."""
        if self.holds(atom):
            self.heads.push(atom)
            self.close_rule(True, 0, 0)

    def add_term(self, atom: int, weight: int) -> None:
        self.earlier_terms.push(self.latest_term.data[atom])
        self.latest_term.data[atom] = self.term_atoms.size
        self.term_atoms.push(atom)
        self.term_weights.push(weight)
        self.term_rules.push(self.forcing.size)

    def close_rule(self, forcing: bool, spare: int, lacking: int) -> None:
        if forcing:
            for index in range(self.head_starts.data[self.forcing.size], self.heads.size):
                self.supported.data[self.heads.data[index]] = 1
        self.forcing.push(forcing)
        self.spare.push(spare)
        self.lacking.push(lacking)
        self.head_starts.push(self.heads.size)
        self.term_starts.push(self.term_atoms.size)

    def unsupported_atom(self) -> int:
        """0 if there is none."""
        for atom in range(self.true.size):
            if self.true.data[atom] and not self.supported.data[atom]:
                return atom
        return 0

    def derive(self) -> bool:
        """Derive atoms that every model of the reduct must hold. True if that is all of them."""
        for rule in range(self.forcing.size):
            if self.lacking.data[rule] <= 0:
                self.fire(rule)
        done = 0
        while done < self.queue.size:
            self.tick()
            term = self.latest_term.data[self.queue.data[done]]
            while term >= 0:
                rule = self.term_rules.data[term]
                if 0 < self.lacking.data[rule] <= self.term_weights.data[term]:
                    self.fire(rule)
                self.lacking.data[rule] -= self.term_weights.data[term]
                term = self.earlier_terms.data[term]
            done += 1
        return done == self.true_count

    def fire(self, rule: int) -> None:
        if self.forcing.data[rule]:
            for index in range(self.head_starts.data[rule], self.head_starts.data[rule + 1]):
                atom = self.heads.data[index]
                if not self.derived.data[atom]:
                    self.derived.data[atom] = 1
                    self.queue.push(atom)

    def rest(self) -> list[OpenRule]:
        """The rules that the derived atoms do not satisfy, without those atoms."""
        rules: list[OpenRule] = []
        for rule in range(self.forcing.size):
            self.tick()
            head = items(
                self.heads, self.head_starts.data[rule], self.head_starts.data[rule + 1], 1
            )
            underived = [atom for atom in head if not self.derived.data[atom]]
            if underived and self.forcing.data[rule]:
                terms = self.underived_terms(rule)
                rules += [OpenRule([atom], terms, self.spare.data[rule]) for atom in underived]
            elif len(underived) == len(head):
                rules.append(OpenRule(head, self.underived_terms(rule), self.spare.data[rule]))
        return rules

    def underived_terms(self, rule: int) -> list[tuple[int, int]]:
        return [
            (self.term_atoms.data[term], self.term_weights.data[term])
            for term in range(self.term_starts.data[rule], self.term_starts.data[rule + 1])
            if not self.derived.data[self.term_atoms.data[term]]
        ]

    def true_edges(self) -> list[tuple[int, int]]:
        edges = self.program.edges
        return [
            (edges.data[start], edges.data[start + 1])
            for start in range(0, edges.size, 3)
            if self.holds(edges.data[start + 2])
        ]

    def costs(self) -> list[int]:
        sums = dict.fromkeys(sorted(self.program.priorities, reverse=True), 0)
        minimize = self.program.minimize
        for start in range(0, minimize.size, 3):
            if self.holds(minimize.data[start + 1]):
                sums[minimize.data[start]] += minimize.data[start + 2]
        return list(sums.values())


def items(vector: IntVec, start: int, end: int, step: int) -> list[int]:
    return [vector.data[index] for index in range(start, end, step)]
