"""Clark's completion: an atom holds exactly when the body of one of its rules does.

Atoms get their literals as late as possible, so that an atom with one rule can simply take the
literal of its body. Constraints come last for that reason, and need no variable at all.

Disjunctions with the same heads, off all loops, are one rule whose body is any of theirs.

A body of one literal is that literal, and equal bodies share one. The models of the completion are
the supported models. They are the answers unless atoms support each other round a positive cycle,
so `Loops` records the rules of such atoms for the propagators. It does so for wide atoms too (see
`survey.py`), which get only the clauses from body to head.

Invariants: an atom's literal never changes once it has one. Every other variable is defined in both
directions, so that each answer is exactly one model.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.constants import FALSE, NO_LITERAL, TRUE
    from hwasp.core.lists import Lists
    from hwasp.program.program import Program
    from hwasp.translate.aggregates import Aggregates
    from hwasp.translate.cnf import Cnf
    from hwasp.translate.components import find_components
    from hwasp.translate.conjunctions import Conjunctions
    from hwasp.translate.loops import Loops
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.translate.survey import Survey
    from hwasp.vectors import ByteVec, IntVec

# Spelling out "no other head" for each head is quadratic. From so many heads on, it is built from
# prefixes and suffixes, which is linear but takes about three variables a head.
LONG_DISJUNCTION = 8
PULSE_MASK = 0xFFFF  # a pulse every 65,536 atoms or heads


class Completion:
    @cython.locals(program=Program, frozen=IntVec)
    def __init__(
        self, program: Program, frozen: IntVec, merging: bool, wide_atom_rules: int, pulse: Pulse
    ) -> None:
        """No two `frozen` atoms share a variable. Without `merging`, no two atoms do."""
        size = program.atom_count + 1
        self.merging = merging
        self.cnf = Cnf()
        self.survey: Survey = Survey(program, wide_atom_rules, pulse)
        self.loops = Loops(self.cnf, self.survey, find_components(program, self.survey, pulse))
        self.aggregates = Aggregates(self.cnf)
        self.conjunctions = Conjunctions(self.cnf)
        self.supporting = Lists(size)  # by atom: the literals that would support it
        self.atom_literals = IntVec()
        self.atom_literals.grow(size, NO_LITERAL)
        self.is_frozen = ByteVec()
        self.is_frozen.grow(size, 0)
        self.is_head = ByteVec()
        self.is_head.grow(size, 0)
        self.head_counts = IntVec()  # by component, for the disjunction at hand
        self.met_heads: set[int] = set()  # the hashes of disjunctions off all loops
        self.failed_bodies: dict[tuple[int, ...], list[int]] = {}  # complements, by their heads
        self.body, self.heads, self.weights = IntVec(), IntVec(), IntVec()
        self.scratch, self.none_after = IntVec(), IntVec()
        for index in range(frozen.size):
            self.is_frozen.data[frozen.data[index]] = 1
        for atom in range(size):
            if self.survey.values.data[atom]:
                self.atom_literals.data[atom] = TRUE if self.survey.values.data[atom] > 0 else FALSE

        rule = RuleCursor(program, pulse)
        while rule.advance():
            if not self.is_constraint(rule):
                self.add_rule(rule)
        self.add_postponed(RuleCursor(program, pulse))
        weight_rule = WeightRuleCursor(program)
        while weight_rule.advance():
            self.add_weight_rule(weight_rule)
        rule = RuleCursor(program, pulse)
        while rule.advance():
            if self.is_constraint(rule):
                self.read_body(rule)
                self.add_implication(FALSE)
        for atom in range(size):
            self.require_support(atom)
            if atom & PULSE_MASK == PULSE_MASK:
                pulse()
        self.loops.finish(self.atom_literals)

    def literal(self, literal: int) -> int:
        """The solver's literal for one of the program."""
        atom = abs(literal)
        if self.atom_literals.data[atom] == NO_LITERAL:
            lit = self.cnf.add_variable()
            self.atom_literals.data[atom] = lit
            self.cnf.is_claimed.data[lit >> 1] = self.is_frozen.data[atom]
        return self.atom_literals.data[atom] ^ (literal < 0)

    def read_body(self, rule: RuleCursor) -> None:
        self.body.size = 0
        for position in range(rule.body_start, rule.end):
            self.body.push(self.literal(rule.data.data[position]))

    def is_constraint(self, rule: RuleCursor) -> bool:
        if rule.is_normal():
            return self.survey.values.data[rule.data.data[rule.head_start]] < 0
        return rule.head_size == 0 and not rule.is_choice

    def add_implication(self, head: int) -> None:
        self.scratch.size = 0
        self.scratch.push(head)
        for index in range(self.body.size):
            self.scratch.push(self.body.data[index] ^ 1)
        self.cnf.add(self.scratch)

    def add_rule(self, rule: RuleCursor) -> None:
        if rule.is_choice:
            self.add_choice(rule)
        elif rule.head_size > 1:
            self.add_disjunction(rule)
        elif self.survey.values.data[rule.data.data[rule.head_start]] == 0:
            atom = rule.data.data[rule.head_start]
            self.read_body(rule)
            if self.survey.is_wide.data[atom]:
                self.add_implication(self.literal(atom))
                self.loops.add(atom, rule, self.body)
            else:
                body = self.conjunctions.literal(self.body, self.candidate(atom))
                self.derive(atom, body)
                if self.loops.needs_supports(atom):
                    self.loops.add_conditional(atom, rule, body, body)

    def add_choice(self, rule: RuleCursor) -> None:
        self.read_body(rule)
        body = self.conjunctions.literal(self.body, NO_LITERAL)
        for position in range(rule.head_start, rule.body_start):
            atom = rule.data.data[position]
            if self.survey.values.data[atom] == 0:
                self.literal(atom)
                self.supporting.push(atom, body)
                if self.loops.needs_supports(atom):
                    self.loops.add_conditional(atom, rule, body, body)

    def add_disjunction(self, rule: RuleCursor) -> None:
        self.read_body(rule)
        body = self.conjunctions.literal(self.body, NO_LITERAL)
        heads = self.heads
        heads.size = 0
        self.head_counts.grow(self.loops.components.size + 1, 0)
        for position in range(rule.head_start, rule.body_start):
            atom = rule.data.data[position]
            if self.survey.values.data[atom] >= 0 and not self.is_head.data[atom]:
                self.is_head.data[atom] = 1
                self.head_counts.data[self.loops.components.data[atom]] += 1
                heads.push(atom)
        is_off_loops = self.head_counts.data[0] == heads.size
        if not (is_off_loops and body != TRUE and self.postpone(body)):
            self.shift(rule, body)
            self.add_head_cycles(rule, body)
            self.require_a_head(body)
        for index in range(heads.size):
            self.is_head.data[heads.data[index]] = 0
            self.head_counts.data[self.loops.components.data[heads.data[index]]] = 0

    def require_a_head(self, body: int) -> None:
        self.scratch.size = 0
        self.scratch.push(body ^ 1)
        for index in range(self.heads.size):
            self.scratch.push(self.literal(self.heads.data[index]))
        self.cnf.add(self.scratch)

    def postpone(self, body: int) -> bool:
        """Whether these heads have been met before. Their further bodies are then joined."""
        if self.heads.size < 2:
            return False
        key = tuple(self.heads.tolist())
        if hash(key) not in self.met_heads:
            self.met_heads.add(hash(key))
            return False
        self.failed_bodies.setdefault(key, []).append(body ^ 1)
        return True

    def add_postponed(self, no_rule: RuleCursor) -> None:
        """Shifting takes variables for each head, which is dear if done for every body."""
        for heads, failed_bodies in self.failed_bodies.items():
            self.heads = IntVec(heads)
            body = self.conjunctions.literal(IntVec(failed_bodies), NO_LITERAL) ^ 1
            self.shift(no_rule, body)
            self.require_a_head(body)
            no_rule.pulse()
        self.failed_bodies.clear()
        self.met_heads.clear()

    def both(self, first: int, second: int) -> int:
        self.scratch.size = 0
        self.scratch.push(first)
        self.scratch.push(second)
        return self.conjunctions.literal(self.scratch, NO_LITERAL)

    def shift(self, rule: RuleCursor, body: int) -> None:
        """A disjunction supports a head when its body holds and no other head does."""
        heads = self.heads
        if heads.size >= LONG_DISJUNCTION:
            self.none_after.grow(heads.size, TRUE)
            self.none_after.data[heads.size - 1] = TRUE
            for index in range(heads.size - 1, 0, -1):
                later = self.both(self.none_after.data[index], self.literal(-heads.data[index]))
                self.none_after.data[index - 1] = later
        none_before = body
        for index in range(heads.size):
            atom = heads.data[index]
            if heads.size >= LONG_DISJUNCTION:
                support = self.both(none_before, self.none_after.data[index])
                none_before = self.both(none_before, self.literal(-atom))
                if index & PULSE_MASK == PULSE_MASK:
                    rule.pulse()
            else:
                self.body.size = 0
                self.body.push(body)
                for other in range(heads.size):
                    if other != index:
                        self.body.push(self.literal(-heads.data[other]))
                support = self.conjunctions.literal(self.body, self.candidate(atom))
            if self.survey.values.data[atom] == 0:
                self.derive(atom, support)
                component = self.loops.components.data[atom]
                alone = component == 0 or self.head_counts.data[component] == 1
                if alone and self.loops.needs_supports(atom):
                    self.loops.add_conditional(atom, rule, support, body)

    def add_head_cycles(self, rule: RuleCursor, body: int) -> None:
        """Heads in one component may be derived together, so only the others can block them."""
        components = self.loops.components
        for index in range(self.heads.size):
            component = components.data[self.heads.data[index]]
            if component and self.head_counts.data[component] > 1:
                self.head_counts.data[component] = 0
                members = IntVec()
                self.body.size = 0
                self.body.push(body)
                for other in range(self.heads.size):
                    if components.data[self.heads.data[other]] == component:
                        members.push(self.heads.data[other])
                    else:
                        self.body.push(self.literal(-self.heads.data[other]))
                condition = self.conjunctions.literal(self.body, NO_LITERAL)
                self.loops.add_head_cycle(members, rule, condition, body)

    def add_weight_rule(self, rule: WeightRuleCursor) -> None:
        self.body.size = 0
        self.weights.size = 0
        for position in range(rule.body_start, rule.end, 2):
            self.body.push(self.literal(rule.data.data[position]))
            self.weights.push(rule.data.data[position + 1])
        value = self.survey.values.data[rule.head]
        if value < 0:
            self.aggregates.add(FALSE, rule.bound, self.body, self.weights)
        elif value == 0:
            body = self.candidate(rule.head)
            if body == NO_LITERAL:
                body = self.cnf.add_variable()
            self.aggregates.add(body, rule.bound, self.body, self.weights)
            self.derive(rule.head, body)
            if self.loops.needs_supports(rule.head):
                self.loops.add_weighted(rule, self.body)

    def candidate(self, atom: int) -> int:
        """The literal, if it has one yet, of an atom that is equivalent to the body at hand."""
        defined = self.survey.rule_counts.data[atom] == 1 and self.survey.values.data[atom] == 0
        return self.atom_literals.data[atom] if defined and self.merging else NO_LITERAL

    def derive(self, atom: int, body: int) -> None:
        """`body` makes the atom true, and supports it."""
        is_claimed = self.cnf.is_claimed
        if (
            self.merging
            and self.survey.rule_counts.data[atom] == 1
            and self.atom_literals.data[atom] == NO_LITERAL
            and not (self.is_frozen.data[atom] and is_claimed.data[body >> 1])
        ):
            self.atom_literals.data[atom] = body
            is_claimed.data[body >> 1] |= self.is_frozen.data[atom]
        self.cnf.add_binary(self.literal(atom), body ^ 1)
        self.supporting.push(atom, body)

    def require_support(self, atom: int) -> None:
        lit = self.literal(atom)
        if self.is_frozen.data[atom]:
            self.cnf.freeze(lit)
        if self.survey.values.data[atom] == 0 and not self.survey.is_wide.data[atom]:
            supporting = self.supporting
            self.scratch.size = 0
            self.scratch.push(lit ^ 1)
            self.scratch.extend(supporting.pool, supporting.start(atom), supporting.end(atom))
            self.cnf.add(self.scratch)
