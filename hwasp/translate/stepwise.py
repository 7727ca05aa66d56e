"""A solver that is given a program step by step.

Each step is translated and simplified by itself. Any later step may use any atom, so only bodies
are eliminated. The propagators of weights, loops and `#heuristic` grow with the steps; one for each
step would each have to read the whole trail.
"""

from collections import Counter
from typing import NamedTuple

from hwasp.core.budget import Budget
from hwasp.core.constants import ASSUMPTION_FAILED, FALSE
from hwasp.core.interfaces import Propagator
from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.propagators.acyclicity import Acyclicity
from hwasp.propagators.minimality import Minimality
from hwasp.propagators.preferences import Preferences
from hwasp.propagators.sums import Sums
from hwasp.propagators.supports import Supports
from hwasp.propagators.unfounded import Unfounded
from hwasp.propagators.weights import Weights
from hwasp.pulse import Pulse
from hwasp.translate.completion import Completion
from hwasp.translate.components import find_components
from hwasp.translate.excerpt import Excerpt
from hwasp.translate.joint import Joint
from hwasp.translate.pipeline import Plan, add_statements, simplify, write_formula
from hwasp.translate.seeding import seed_heuristic
from hwasp.translate.shared_sums import SharedSums
from hwasp.translate.survey import Survey
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

PROBING_CONFLICTS = 2000
NEVER_WIDE = 2**30
CHEAPEST_FIRST: list[type[Propagator]] = [Weights, Sums, Unfounded, Minimality, Acyclicity]


class Step(NamedTuple):
    """A step that is translated, but that the solver does not have yet."""

    excerpt: Excerpt
    completion: Completion
    shared_sums: SharedSums
    translation: Translation
    plan: Plan


def translate_step(excerpt: Excerpt, plan: Plan, pulse: Pulse) -> Step:
    """It changes nothing, so the pulse may end it."""
    frozen = excerpt.own(plan.frozen)
    completion, shared_sums = write_formula(excerpt.program, frozen, plan, pulse)
    cnf = completion.cnf
    translation = Translation(completion.atom_literals, cnf.variable_count)
    cnf.freeze_all(translation.atom_literals)
    simplify(cnf, translation, plan.sat_prepro, pulse)
    return Step(excerpt, completion, shared_sums, translation, plan)


def atom_on_crossing_loop(program: Program, old_count: int, defined: set[int], pulse: Pulse) -> int:
    """One of the externals that are `defined` now, on a loop with an earlier step's rule, or 0."""
    if not any(atom <= old_count for atom in defined):
        return 0
    components = find_components(program, Survey(program, NEVER_WIDE, pulse), pulse)
    suspects = {components[atom]: atom for atom in defined if components[atom]}
    for atom in range(1, old_count + 1 if suspects else 1):
        if components[atom] in suspects and atom not in defined:
            return suspects[components[atom]]
    return 0


class StepwiseSolver:
    """Between calls the solver is on level 0, and has propagated all that it knows."""

    def __init__(self, program: Program, solver: Solver) -> None:
        self.program = program
        self.solver = solver
        self.translation = Translation(IntVec([FALSE]), 1)
        self.weights = Weights(solver)
        self.sizes = Counter[str]()
        self.statements: list[int] = []  # of `#heuristic`, as far as they are in force
        self.preferences: Preferences | None = None
        self._supports = Supports()
        self._unfounded: Unfounded | None = None
        self._acyclicity: Acyclicity | None = None
        self._edge_count = 0

    def add(self, step: Step) -> None:
        """The solver's pulse must not raise."""
        solver, completion, cnf = self.solver, step.completion, step.completion.cnf
        joint = Joint(solver, cnf)
        known = solver.trail.variable_count
        joint.match_variables(step.excerpt, step.translation, self.translation)
        self.sizes.update(
            variables=solver.trail.variable_count - known,
            eliminated_variables=len(step.translation.pivots),
            clauses=cnf.clause_count,
            loop_atoms=len(completion.loops.supports.node_literals),
        )
        seed_heuristic(solver, cnf, step.plan.seed, joint.added)
        joint.add_clauses()
        completion.aggregates.rename(joint.literals)
        completion.aggregates.attach(self.weights, solver.pulse)
        step.shared_sums.rename(joint.literals)
        step.shared_sums.attach(solver)
        self._add_loop_checks(completion, joint.literals, step.plan.early_minimality)
        self.sizes["weight_constraints"] = self.weights.count

    def _add_loop_checks(self, completion: Completion, literals: IntVec, early: bool) -> None:
        solver, supports = self.solver, self._supports
        if not len(completion.loops.supports.node_literals):
            return
        first = len(supports.node_literals)
        supports.absorb(completion.loops.supports, literals)
        if self._unfounded is None:
            self._unfounded = Unfounded(solver, supports)
            solver.add_propagator(self._unfounded)
        self._unfounded.grow()
        if components := completion.loops.head_cycle_components():
            components = [IntVec(first + node for node in nodes) for nodes in components]
            solver.add_propagator(Minimality(solver, supports, components, early))

    def follow_edges(self) -> None:
        """Gives the solver the program's `#edge`s, which form one graph over all steps."""
        if self._edge_count != len(self.program.edges):
            self._edge_count = len(self.program.edges)
            edges = self.program.edges.tolist()
            literals = self.translation.literals(IntVec(edges[2::3]))
            tails, heads = IntVec(edges[::3]), IntVec(edges[1::3])
            self._drop(self._acyclicity)
            self._acyclicity = Acyclicity(self.solver, tails, heads, literals, False)
            self.solver.add_propagator(self._acyclicity)

    def follow_statements(self, statements: list[int]) -> None:
        if statements[: len(self.statements)] != self.statements and self.preferences:
            self.preferences.withdraw()
            self._drop(self.preferences)
            self.preferences, self.statements = None, []
        if len(statements) > len(self.statements):
            if self.preferences is None:
                self.preferences = Preferences(self.solver)
                self.solver.add_propagator(self.preferences)
            add_statements(statements[len(self.statements) :], self.translation, self.preferences)
            self.statements = statements

    def _drop(self, propagator: Propagator | None) -> None:
        if propagator is not None:
            self.solver.replace_propagators(
                [p for p in self.solver.propagators if p is not propagator]
            )

    def probe(self, lit: int) -> bool:
        """Searches a little for a proof of `lit` or its complement. Returns whether it is fixed."""
        solver = self.solver
        for assumed in (lit, lit ^ 1):
            if not (solver.inconsistent or solver.trail.values[lit]):
                solver.assumptions.push(assumed)
                result = solver.solve(Budget(conflicts=solver.conflicts + PROBING_CONFLICTS), 0)
                solver.keep_assumptions(0)
                if result == ASSUMPTION_FAILED:
                    solver.add_clause(IntVec([assumed ^ 1]))
                self.settle()
        return bool(solver.trail.values[lit])

    def settle(self) -> None:
        """Call after any change."""
        solver = self.solver
        solver.replace_propagators(sorted(solver.propagators, key=_cost_of))
        self.translation.eliminated.grow(solver.trail.variable_count, 0)
        solver.settle()


def _cost_of(propagator: Propagator) -> int:
    kind = type(propagator)
    return CHEAPEST_FIRST.index(kind) if kind in CHEAPEST_FIRST else len(CHEAPEST_FIRST)
