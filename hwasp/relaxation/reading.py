"""Writes the part of a program's completion that constraints and costs can feel.

It reads the rules and not the solver's clauses, in which sums have become counters and variables
have been eliminated. Leaving a constraint out is always sound, so a definition is written only in
the direction that is *demanded*: a literal is demanded if a constraint is easier with it true.
A demanded atom needs the body of one of its rules, and a demanded `not a` forbids them all.

The rungs of a ladder share one constraint, in which each stands for the step from the bound below
it. A constraint for each rung would let a fraction of its head excuse the whole sum.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.constants import FALSE, NO_LITERAL
    from hwasp.core.trail import Trail
    from hwasp.program.constants import CHOICE, RULE_HEADER, WEIGHT_RULE_HEADER
    from hwasp.propagators.cost_bound import CostBound
    from hwasp.relaxation.constraints import Constraints
    from hwasp.relaxation.definitions import NO_LADDER, Definitions
    from hwasp.relaxation.problem import Problem
    from hwasp.translate.rules import RuleCursor
    from hwasp.vectors import ByteVec, IntVec

MAX_SHIFTED_HEADS = 32  # saying that no other head holds is quadratic
PULSE_MASK = 0xFFF
LARGEST_COST_ROW = 2**59  # a rank whose terms weigh more gets no constraint
LARGEST_COST = 2**52  # the open rank's weights lose low bits until they sum to no more


class Reading:
    @cython.locals(definitions=Definitions)
    def __init__(self, definitions: Definitions, pulse: Pulse) -> None:
        self.definitions = definitions
        self.program = definitions.program
        self.speakers = definitions.speakers
        self.rules_of = definitions.rules_of
        self.pulse = pulse
        self.problem = Problem(Constraints(self.speakers.variable_count))
        self.constraints = self.problem.constraints
        self.terms = self.constraints.terms
        self.is_demanded = ByteVec()
        self.is_demanded.grow(2 * self.speakers.variable_count, 0)
        self.demands = IntVec()
        self.has_ladder_row = ByteVec()  # by twice the ladder, plus 1 for the sum's upper bound
        self.body, self.live, self.supports = IntVec(), IntVec(), IntVec()
        for variable in range(1, self.speakers.variable_count):
            if self.speakers.is_searched(variable):
                self.problem.links.data[variable] = 2 * variable

    def literal(self, literal: int) -> int:
        return self.definitions.literal(literal)

    def take_as_given(self, trail: Trail, level: int) -> None:
        for position in range(trail.literals.size):
            lit = trail.literals.data[position]
            if trail.levels.data[lit >> 1] <= level and self.speakers.is_searched(lit >> 1):
                self.constraints.fix(self.speakers.of(lit))

    def demand(self, lit: int) -> None:
        if lit < self.is_demanded.size and not self.is_demanded.data[lit]:
            self.is_demanded.data[lit] = 1
            self.demands.push(lit)

    def demand_costs(self, costs: CostBound, rank: int) -> None:
        """The ranks before it are closed, and keep to the ceiling."""
        for closed in range(rank):
            self.limit_cost(costs, closed, costs.ceiling.rooms.data[closed])
        problem = self.problem
        problem.rank = rank
        total = self.total_of(costs, rank)
        while total >> problem.shift > LARGEST_COST:
            problem.shift += 1
        for term in range(costs.starts.data[rank], costs.starts.data[rank + 1]):
            lit = self.speakers.of(costs.literals.data[term])
            self.add_cost(lit, costs.weights.data[term] >> problem.shift)

    def add_cost(self, lit: int, weight: int) -> None:
        self.problem.fit()
        self.problem.add_cost(lit, weight)
        self.demand(lit ^ 1)

    def total_of(self, costs: CostBound, rank: int) -> int:
        total = 0
        for term in range(costs.starts.data[rank], costs.starts.data[rank + 1]):
            total += costs.weights.data[term]
        return total

    def limit_cost(self, costs: CostBound, rank: int, room: int) -> None:
        total = self.total_of(costs, rank)
        if room < total < LARGEST_COST_ROW:
            self.terms.start(total - room)
            for term in range(costs.starts.data[rank], costs.starts.data[rank + 1]):
                lit = self.speakers.of(costs.literals.data[term])
                self.terms.add(lit ^ 1, costs.weights.data[term])
            self.write(NO_LITERAL)

    def read(self, most_terms: int) -> bool:
        """False if it takes too many terms."""
        constraints = self.constraints
        rule = RuleCursor(self.program, self.pulse)
        while rule.advance() and constraints.literals.size <= most_terms:
            if not rule.is_choice and (rule.head_size != 1 or self.denies_its_head(rule)):
                self.write_rule(rule.head_start - RULE_HEADER, NO_LITERAL)
        for position in range(self.rules_of.start(0), self.rules_of.end(0)):
            self.write_sum(self.rules_of.pool.data[position], FALSE, 1)
        done = fixed = 0
        while constraints.literals.size <= most_terms:
            if fixed < constraints.fixed.size:
                self.demand(constraints.fixed.data[fixed])
                fixed += 1
            elif done < self.demands.size:
                self.define(self.demands.data[done])
                done += 1
                if done & PULSE_MASK == 0:
                    self.pulse()
            else:
                constraints.simplify()
                return True
        return False

    def denies_its_head(self, rule: RuleCursor) -> bool:
        for position in range(rule.body_start, rule.end):
            if rule.data.data[position] == -rule.data.data[rule.head_start]:
                return True
        return False

    def write(self, own: int) -> None:
        """Adds `terms`, which demands their literals, but for the one that they define."""
        if self.constraints.add() >= 0:
            for index in range(self.terms.literals.size):
                if self.terms.literals.data[index] != own:
                    self.demand(self.terms.literals.data[index])

    def define(self, lit: int) -> None:
        if self.constraints.values.data[lit] >= 0:
            atoms_of = self.definitions.atoms_of
            for position in range(atoms_of.start(lit >> 1), atoms_of.end(lit >> 1)):
                atom = atoms_of.pool.data[position]
                is_denied = self.literal(atom) ^ lit
                ladder = self.definitions.ladder_of.data[atom]
                if ladder != NO_LADDER:
                    self.has_ladder_row.grow(2 * ladder + 2, 0)
                    if not self.has_ladder_row.data[2 * ladder + is_denied]:
                        self.write_ladder(ladder, is_denied)
                elif is_denied:
                    self.forbid_bodies(atom, lit ^ 1)
                elif not self.definitions.is_input.data[atom]:
                    self.require_support(atom, lit)

    def forbid_bodies(self, atom: int, head: int) -> None:
        for position in range(self.rules_of.start(atom), self.rules_of.end(atom)):
            rule = self.rules_of.pool.data[position]
            if rule < 0:
                self.write_sum(rule, head, 1)
            elif self.definitions.is_normal(rule):
                self.write_rule(rule, head)

    def write_rule(self, rule: int, own: int) -> None:
        rules = self.program.rules.data
        body_start = rule + RULE_HEADER + rules[rule + 1]
        self.terms.start(1)
        for position in range(rule + RULE_HEADER, body_start + rules[rule + 2]):
            self.terms.add(self.literal(rules[position]) ^ (position >= body_start), 1)
        self.write(own)

    def write_sum(self, rule: int, head: int, is_missed: int) -> None:
        """A true `head` needs the bound reached; or else, a false one needs it missed."""
        data = self.program.weight_rules.data
        start = ~rule + WEIGHT_RULE_HEADER
        size = data[~rule + 2]
        bound = data[~rule + 1]
        if is_missed:
            bound = 1 - bound
            for index in range(size):
                bound += data[start + 2 * index + 1]
        self.terms.start(bound)
        for index in range(size):
            lit = self.literal(data[start + 2 * index])
            self.terms.add(lit ^ is_missed, data[start + 2 * index + 1])
        # The head switches the sum off, with no more weight than what is left of the bound.
        own = head ^ 1 ^ is_missed
        self.terms.normalise(self.constraints.values)
        self.terms.start(self.terms.bound)
        if self.terms.bound > 0:
            bound = self.terms.bound
            for index in range(self.terms.literals.size):
                self.terms.add(self.terms.literals.data[index], self.terms.weights.data[index])
            self.terms.add(own, bound)
            self.write(own)

    def write_ladder(self, ladder: int, is_missed: int) -> None:
        """The sum reaches the highest true rung; or else, it misses the lowest false one."""
        self.has_ladder_row.data[2 * ladder + is_missed] = 1
        data = self.program.weight_rules.data
        rungs = self.definitions.ladders.pool.data
        first, end = self.definitions.ladders.start(ladder), self.definitions.ladders.end(ladder)
        if not self.has_ladder_row.data[2 * ladder + 1 - is_missed]:
            for rung in range(first + 1, end):
                self.terms.start(1)
                self.terms.add(self.literal(data[~rungs[rung]]) ^ 1, 1)
                self.terms.add(self.literal(data[~rungs[rung - 1]]), 1)
                self.constraints.add()
        self.terms.start(0)
        start = ~rungs[first] + WEIGHT_RULE_HEADER
        total = 0
        for index in range(data[~rungs[first] + 2]):
            lit = self.literal(data[start + 2 * index]) ^ is_missed
            self.terms.add(lit, data[start + 2 * index + 1])
            self.demand(lit)
            total += data[start + 2 * index + 1]
        below = 0
        for index in range(end - first):
            offset = ~rungs[end - 1 - index if is_missed else first + index]
            bound = total + 1 - data[offset + 1] if is_missed else data[offset + 1]
            if bound > below:
                self.terms.add(self.literal(data[offset]) ^ is_missed, below - bound)
                below = bound
        self.constraints.add()

    def require_support(self, atom: int, head: int) -> None:
        if self.lacks_support(atom):
            if self.live.size == 1:
                self.require_body(self.live.data[0], atom, head)
            else:
                self.require_a_body(atom, head)

    def lacks_support(self, atom: int) -> bool:
        """Unless a body holds for good, it collects the rules whose bodies may."""
        self.live.size = 0
        for position in range(self.rules_of.start(atom), self.rules_of.end(atom)):
            rule = self.rules_of.pool.data[position]
            if rule < 0 or self.read_body(rule, atom):
                if rule >= 0 and self.body.size == 0:
                    return False
                self.live.push(rule)
        return True

    def require_a_body(self, atom: int, head: int) -> None:
        self.supports.size = 0
        for index in range(self.live.size):
            rule = self.live.data[index]
            if rule >= 0 and self.read_body(rule, atom) and self.body.size == 1:
                self.supports.push(self.body.data[0])
            else:
                self.supports.push(self.constraints.add_variable())
                self.require_body(rule, atom, self.supports.data[index])
        self.terms.start(1)
        self.terms.add(head ^ 1, 1)
        for index in range(self.supports.size):
            self.terms.add(self.supports.data[index], 1)
        self.write(head ^ 1)

    def require_body(self, rule: int, atom: int, lit: int) -> None:
        if rule < 0:
            self.write_sum(rule, lit, 0)
        elif not self.read_body(rule, atom):
            self.constraints.fix(lit ^ 1)
        else:
            for index in range(self.body.size):
                self.terms.start(1)
                self.terms.add(lit ^ 1, 1)
                self.terms.add(self.body.data[index], 1)
                self.write(lit ^ 1)

    def read_body(self, rule: int, atom: int) -> bool:
        """Collects the open literals by which a rule supports an atom. False if it cannot."""
        rules = self.program.rules.data
        body_start = rule + RULE_HEADER + rules[rule + 1]
        is_shifted = rules[rule] != CHOICE and rules[rule + 1] <= MAX_SHIFTED_HEADS
        self.body.size = 0
        first = rule + RULE_HEADER if is_shifted else body_start
        for position in range(first, body_start + rules[rule + 2]):
            if position >= body_start or rules[position] != atom:
                lit = self.literal(rules[position]) ^ (position < body_start)
                if self.constraints.values.data[lit] < 0:
                    return False
                if self.constraints.values.data[lit] == 0:
                    self.body.push(lit)
        return True
