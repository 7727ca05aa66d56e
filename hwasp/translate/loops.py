"""Writes the supports of the atoms that lie on a positive cycle or are wide.

Each such atom has a node, and each of its rules gives a support. Only the positive body atoms of
the head's own component are internal, since no other can owe its derivation to the head. An atom
whose only rule is `a :- b` is derived exactly when `b` is, and so shares its node.

A disjunction supports a head only while the other heads are false. That is too strict for heads in
one component, which may derive each other: they are rivals, each gets a support that ignores the
rest of them, and `Minimality` refuses what this lets through.

Invariant: after `finish`, every literal in a node or a support is frozen.
"""

import cython

if not cython.compiled:
    from hwasp.propagators.constants import NO_NODE
    from hwasp.propagators.supports import Supports
    from hwasp.translate.cnf import Cnf
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.translate.survey import Survey
    from hwasp.vectors import ByteVec, IntVec

# Repeating a body for each head takes heads times literals, and a node for it takes their sum.
# With at most so many of either, the node saves next to nothing.
MAX_REPEATED = 2


class Loops:
    @cython.locals(cnf=Cnf, survey=Survey, components=IntVec)
    def __init__(self, cnf: Cnf, survey: Survey, components: IntVec) -> None:
        self.cnf = cnf
        self.components = components
        self.supports = Supports()
        self.node_components = IntVec()
        self.nodes = IntVec()  # by atom
        self.nodes.grow(survey.values.size, NO_NODE)
        self.is_copy = ByteVec()  # its only rule repeats another atom, whose node it shares
        self.is_copy.grow(survey.values.size, 0)
        self.chain = IntVec()
        for atom in range(survey.values.size):
            if components.data[atom] or survey.is_wide.data[atom]:
                self.find_node(atom, survey.originals)
        self.head_cycles: set[int] = set()
        self.conditions = IntVec()
        self.internals = IntVec()
        self.weights = IntVec()
        self.body_nodes: dict[int, int] = {}  # by component, for the rule `body_rule`
        self.body_rule = -1

    def add_node(self, component: int) -> int:
        self.node_components.push(component)
        return self.supports.add_node()

    def find_node(self, atom: int, originals: IntVec) -> None:
        self.chain.size = 0
        while self.nodes.data[atom] == NO_NODE:
            if originals.data[atom] and not self.is_copy.data[atom]:
                self.is_copy.data[atom] = 1
                self.chain.push(atom)
                atom = originals.data[atom]
            else:
                self.is_copy.data[atom] = 0  # a cycle of copies keeps one rule
                self.nodes.data[atom] = self.add_node(self.components.data[atom])
        for index in range(self.chain.size):
            self.nodes.data[self.chain.data[index]] = self.nodes.data[atom]

    def needs_supports(self, atom: int) -> bool:
        return self.nodes.data[atom] != NO_NODE and not self.is_copy.data[atom]

    def internal_node(self, literal: int, component: int) -> int:
        if component and literal > 0 and self.components.data[literal] == component:
            return self.nodes.data[literal]
        return NO_NODE

    def collect_internals(self, rule: RuleCursor, component: int) -> None:
        self.internals.size = 0
        for position in range(rule.body_start, rule.end):
            node = self.internal_node(rule.data.data[position], component)
            if node != NO_NODE:
                self.internals.push(node)

    def add(self, atom: int, rule: RuleCursor, conditions: IntVec) -> None:
        """A support of a wide atom, whose conditions are the literals of the body."""
        self.collect_internals(rule, self.components.data[atom])
        self.cnf.freeze_all(conditions)
        self.supports.add(self.nodes.data[atom], conditions, self.internals)

    def add_conditional(self, atom: int, rule: RuleCursor, condition: int, body: int) -> int:
        """A support under one condition, which implies the literal of the rule's `body`."""
        component = self.components.data[atom]
        if component and rule.head_size > MAX_REPEATED and rule.body_size > MAX_REPEATED:
            node = self.body_node(rule, component, body)
            self.internals.size = 0
            self.internals.push(node)
        else:
            self.collect_internals(rule, component)
        self.conditions.size = 0
        self.conditions.push(condition)
        self.cnf.freeze(condition)
        return self.supports.add(self.nodes.data[atom], self.conditions, self.internals)

    def body_node(self, rule: RuleCursor, component: int, body: int) -> int:
        """A node for the body, so that many heads do not each repeat it."""
        if self.body_rule != rule.count:
            self.body_rule = rule.count
            self.body_nodes.clear()
        if component not in self.body_nodes:
            node = self.add_node(component)
            self.body_nodes[component] = node
            self.supports.node_literals.data[node] = body
            self.collect_internals(rule, component)
            self.conditions.size = 0
            self.conditions.push(body)
            self.supports.add(node, self.conditions, self.internals)
        return self.body_nodes[component]

    def add_head_cycle(self, atoms: IntVec, rule: RuleCursor, condition: int, body: int) -> None:
        """Supports for several heads of one disjunction that lie in one component."""
        self.head_cycles.add(self.components.data[atoms.data[0]])
        rivals = IntVec()
        for index in range(atoms.size):
            rivals.push(self.nodes.data[atoms.data[index]])
            support = self.add_conditional(atoms.data[index], rule, condition, body)
            self.supports.rivals[support] = rivals

    def add_weighted(self, rule: WeightRuleCursor, literals: IntVec) -> None:
        self.internals.size = 0
        self.weights.size = 0
        head = self.nodes.data[rule.head]
        if rule.bound <= 0:
            self.supports.add(head, self.internals, self.internals)
        else:
            component = self.components.data[rule.head]
            for position in range(rule.body_start, rule.end, 2):
                self.internals.push(self.internal_node(rule.data.data[position], component))
                self.weights.push(rule.data.data[position + 1])
            self.cnf.freeze_all(literals)
            self.supports.add_weighted(head, rule.bound, literals, self.internals, self.weights)

    def finish(self, atom_literals: IntVec) -> None:
        for atom in range(self.nodes.size):
            if self.needs_supports(atom):
                self.supports.node_literals.data[self.nodes.data[atom]] = atom_literals.data[atom]
        self.cnf.freeze_all(self.supports.node_literals)
        self.supports.index()

    def head_cycle_components(self) -> list[IntVec]:
        """The nodes of each component that needs a minimality check."""
        members = {component: IntVec() for component in sorted(self.head_cycles)}
        if members:
            for node, component in enumerate(self.node_components):
                if component in members:
                    members[component].push(node)
        return list(members.values())
