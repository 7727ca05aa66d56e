"""Gives translated steps to a solver. This is the one place that attaches a program's propagators.

Those of weights, loops and `#heuristic` grow with the steps; one for each step would each have to
read the whole trail. Rare ones are imported late, for a quick start.
"""

from collections import defaultdict
from typing import TYPE_CHECKING

from hwasp.core.constants import FALSE
from hwasp.core.interfaces import Propagator
from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.propagators.preferences import Preferences
from hwasp.propagators.supports import Supports
from hwasp.propagators.unfounded import Unfounded
from hwasp.propagators.weights import Weights
from hwasp.translate.completion import Completion
from hwasp.translate.joint import Joint
from hwasp.translate.seeding import seed_heuristic
from hwasp.translate.step import Step
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.integers.encoding import Encoding
    from hwasp.translate.excerpt import Excerpt
    from hwasp.translate.late_counters import LateCounters
    from hwasp.translate.lazy_rules import LazyJoins


class Translator:
    """After `settle` the solver is on level 0, and has propagated all that it knows."""

    def __init__(self, program: Program, solver: Solver) -> None:
        self.program = program
        self.solver = solver
        self.translation = Translation(IntVec([FALSE]), 1)
        self.weights = Weights(solver)
        self.sizes: dict[str, int] = defaultdict(int)  # for the statistics
        self.statements: list[int] = []  # of `#heuristic`, as far as they are in force
        self.preferences: Preferences | None = None
        self.lazy_joins: list[LazyJoins] = []
        self.late_counters: LateCounters | None = None
        self.integers: Encoding | None = None
        self._supports = Supports()
        self._unfounded: Unfounded | None = None
        self._acyclicity: Propagator | None = None
        self._edge_count = 0

    def add(self, step: Step) -> None:
        """If the solver's pulse raises, the solver is of no further use."""
        solver, completion, plan = self.solver, step.completion, step.plan
        renaming = None
        if step.excerpt is None:
            self._load(step)
        else:
            renaming = self._join(step, step.excerpt)
        completion.aggregates.attach(self.weights, solver.pulse)
        if completion.aggregates.owes_counters:
            from hwasp.translate.late_counters import LateCounters

            self.late_counters = self.late_counters or LateCounters(solver)
            self.late_counters.waiting.append(completion.aggregates)
        step.shared_sums.attach(solver)
        if lazy_joins := step.lazy_joins or self._new_lazy_joins():
            self.lazy_joins.append(lazy_joins)
            lazy_joins.attach(solver, hasty=plan.treat_as_large)
        self._add_loop_checks(completion, renaming, plan.early_minimality)
        self._follow_edges(plan.treat_as_large)
        self._follow_integers(plan.treat_as_large)
        self.follow_statements(plan.statements)
        self.sizes["eliminated_variables"] += len(step.translation.pivots)
        self.sizes["clauses"] += completion.cnf.clause_count
        self.sizes["weight_constraints"] = self.weights.count
        self.sizes["loop_atoms"] += len(completion.loops.supports.node_literals)

    def _load(self, step: Step) -> None:
        """The variables of a final step are the solver's."""
        solver, cnf = self.solver, step.completion.cnf
        self.translation = step.translation
        self.sizes["variables"] = cnf.variable_count - len(cnf.units) - len(self.translation.pivots)
        solver.grow(cnf.variable_count)
        seed_heuristic(solver, cnf, step.plan.seed, None)
        solver.load(cnf.clauses)
        cnf.clauses.release()
        solver.add_units(cnf.units)
        solver.add_units(self.translation.pivots)
        if cnf.inconsistent:
            solver.add_clause(IntVec())

    def _join(self, step: Step, excerpt: "Excerpt") -> IntVec:
        """Returns the solver's literal for each of the step's."""
        solver, cnf = self.solver, step.completion.cnf
        joint, known = Joint(solver, cnf), solver.trail.variable_count
        joint.match_variables(excerpt, step.translation, self.translation)
        self.sizes["variables"] += solver.trail.variable_count - known
        seed_heuristic(solver, cnf, step.plan.seed, joint.added)
        joint.add_clauses()
        self.sizes["binary_clauses"] += joint.binary_count
        self.sizes["ternary_clauses"] += joint.ternary_count
        step.completion.aggregates.rename(joint.literals)
        step.shared_sums.rename(joint.literals)
        return joint.literals

    def _new_lazy_joins(self) -> "LazyJoins | None":
        """Of a step that keeps all its atoms."""
        lazy, known = self.program.lazy, sum(len(each.lazy.rules) for each in self.lazy_joins)
        if lazy is None or len(lazy.rules) == known:
            return None
        from hwasp.translate.lazy_rules import LazyJoins

        return LazyJoins(lazy._replace(rules=lazy.rules[known:]), self.translation.atom_literals)

    def _add_loop_checks(
        self, completion: Completion, renaming: IntVec | None, early: bool
    ) -> None:
        solver, first = self.solver, len(self._supports.node_literals)
        if not len(completion.loops.supports.node_literals):
            return
        if renaming is None:
            self._supports = completion.loops.supports
        else:
            self._supports.absorb(completion.loops.supports, renaming)
        if self._unfounded is None:
            self._unfounded = Unfounded(solver, self._supports)
            solver.add_propagator(self._unfounded)
        else:
            self._unfounded.grow()
        if components := completion.loops.head_cycle_components():
            from hwasp.propagators.minimality import Minimality

            if first:
                components = [IntVec(first + node for node in nodes) for nodes in components]
            solver.add_propagator(Minimality(solver, self._supports, components, early))

    def _follow_edges(self, is_large: bool) -> None:
        """The `#edge`s form one graph over all steps."""
        if self._edge_count != len(self.program.edges):
            from hwasp.propagators.acyclicity import Acyclicity

            edges = self.program.edges.tolist()
            literals = self.translation.literals(IntVec(edges[2::3]))
            tails, heads = IntVec(edges[::3]), IntVec(edges[1::3])
            self._drop(self._acyclicity)
            self._acyclicity = Acyclicity(self.solver, tails, heads, literals, is_large)
            self.solver.add_propagator(self._acyclicity)
            self._edge_count = len(edges)

    def _follow_integers(self, is_large: bool) -> None:
        if self.program.integers:
            from hwasp.integers.encoding import Encoding

            literal = self.translation.literal
            self.integers = self.integers or Encoding(self.program, self.solver, literal, is_large)
            self.translation.integers = self.integers
            self.integers.add_step()
            self.sizes["integer_variables"] = len(self.program.integers.names)

    def follow_statements(self, statements: list[int]) -> None:
        if statements[: len(self.statements)] != self.statements and self.preferences:
            self.preferences.withdraw()
            self._drop(self.preferences)
            self.preferences, self.statements = None, []
        if len(statements) > len(self.statements):
            if self.preferences is None:
                self.preferences = Preferences(self.solver)
                self.solver.add_propagator(self.preferences)
            literal = self.translation.literal
            for start in range(len(self.statements), len(statements), 5):
                modifier, atom, bias, priority, condition = statements[start : start + 5]
                self.preferences.add(modifier, literal(atom), bias, priority, literal(condition))
            self.statements = statements

    def _drop(self, propagator: Propagator | None) -> None:
        if propagator is not None:
            others = [other for other in self.solver.propagators if other is not propagator]
            self.solver.replace_propagators(others)

    def settle(self) -> None:
        """Call after any change."""
        self.translation.eliminated.grow(self.solver.trail.variable_count, 0)
        self.solver.settle()
