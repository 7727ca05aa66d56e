"""The steps from a ground program to a solver that is ready to search."""

from typing import TYPE_CHECKING, NamedTuple

from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.propagators.preferences import Preferences
from hwasp.propagators.unfounded import Unfounded
from hwasp.propagators.weights import Weights
from hwasp.pulse import Pulse
from hwasp.translate.cnf import Cnf
from hwasp.translate.completion import Completion
from hwasp.translate.satelite import SatElite
from hwasp.translate.seeding import seed_heuristic
from hwasp.translate.shared_sums import SharedSums
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.translate.lazy_rules import LazyJoins

# By default, simplification skips larger formulas and stops after this many steps.
SIMPLIFIED_SIZE = 3_000_000
SIMPLIFICATION_STEPS = 30_000_000


class Plan(NamedTuple):
    frozen: IntVec  # atoms that keep a variable of their own
    kept: IntVec  # program literals that are not eliminated
    keep_atoms: bool  # enumeration needs all of them
    statements: list[int]  # `#heuristic` records, as in `Program.heuristics`
    seed: int
    sat_prepro: bool | None
    equivalences: bool
    wide_atom_rules: int
    clausal_weights: bool
    treat_as_large: bool
    early_minimality: bool


class Translated(NamedTuple):
    translation: Translation
    preferences: Preferences | None
    lazy_joins: "LazyJoins | None"


def translate(program: Program, solver: Solver, plan: Plan) -> Translated:
    """Fill a new solver."""
    pulse = solver.pulse
    heuristics = plan.statements
    edges = program.edges.tolist()
    frozen = IntVec([*plan.frozen, *heuristics[1::5]])
    completion, shared_sums = write_formula(program, frozen, plan, pulse)
    cnf = completion.cnf
    translation = Translation(completion.atom_literals, cnf.variable_count)

    cnf.freeze_all(translation.literals(plan.kept))
    cnf.freeze_all(translation.literals(IntVec(heuristics[4::5] + edges[2::3])))
    if plan.keep_atoms:
        cnf.freeze_all(translation.atom_literals)
    lazy_joins, simplifying = None, plan.sat_prepro
    if program.lazy:
        from hwasp.translate.lazy_rules import LazyJoins

        lazy_joins = LazyJoins(program.lazy, translation.atom_literals)
        for joined in lazy_joins.literals():
            cnf.freeze_all(joined)
        if simplifying is None and lazy_joins.joins_most_of(cnf.variable_count):
            simplifying = False  # hardly a variable could be eliminated
    simplify(cnf, translation, simplifying, pulse)
    _load(cnf, translation, solver, plan.seed)

    weights = Weights(solver)
    completion.aggregates.attach(weights, pulse)
    shared_sums.attach(solver)
    if lazy_joins:
        lazy_joins.attach(solver, hasty=plan.treat_as_large)
    _add_loop_checks(completion, solver, plan.early_minimality)
    if edges:
        from hwasp.propagators.acyclicity import Acyclicity

        tails, heads = IntVec(edges[::3]), IntVec(edges[1::3])
        literals = translation.literals(IntVec(edges[2::3]))
        solver.add_propagator(Acyclicity(solver, tails, heads, literals, plan.treat_as_large))
    translation.sizes = {
        "variables": cnf.variable_count - len(cnf.units) - len(translation.pivots),
        "eliminated_variables": len(translation.pivots),
        "clauses": cnf.clause_count,
        "weight_constraints": weights.count,
        "loop_atoms": len(completion.loops.supports.node_literals),
    }
    preferences = None
    if heuristics:
        preferences = Preferences(solver)
        add_statements(heuristics, translation, preferences)
        solver.add_propagator(preferences)
    return Translated(translation, preferences, lazy_joins)


def write_formula(
    program: Program, frozen: IntVec, plan: Plan, pulse: Pulse
) -> tuple[Completion, SharedSums]:
    completion = Completion(program, frozen, plan.equivalences, plan.wide_atom_rules, pulse)
    shared_sums = SharedSums(completion.aggregates, plan.treat_as_large)
    completion.cnf.simplify(pulse)
    completion.aggregates.write_clauses(plan.clausal_weights, pulse)
    return completion, shared_sums


def simplify(cnf: Cnf, translation: Translation, wanted: bool | None, pulse: Pulse) -> None:
    if wanted or (wanted is None and len(cnf.clauses) <= SIMPLIFIED_SIZE):
        budget = 2**62 if wanted else SIMPLIFICATION_STEPS
        SatElite(cnf, translation, budget, pulse).run()


def _load(cnf: Cnf, translation: Translation, solver: Solver, seed: int) -> None:
    solver.grow(cnf.variable_count)
    seed_heuristic(solver, cnf, seed, None)
    solver.load(cnf.clauses)
    cnf.clauses.release()
    solver.add_units(cnf.units)
    solver.add_units(translation.pivots)
    if cnf.inconsistent:
        solver.add_clause(IntVec())


def _add_loop_checks(completion: Completion, solver: Solver, early: bool) -> None:
    supports = completion.loops.supports
    if len(supports.node_literals):
        solver.add_propagator(Unfounded(solver, supports))
    if components := completion.loops.head_cycle_components():
        from hwasp.propagators.minimality import Minimality

        solver.add_propagator(Minimality(solver, supports, components, early))


def add_statements(
    heuristics: list[int], translation: Translation, preferences: Preferences
) -> None:
    for start in range(0, len(heuristics), 5):
        modifier, atom, bias, priority, condition = heuristics[start : start + 5]
        lit = translation.literal(atom)
        preferences.add(modifier, lit, bias, priority, translation.literal(condition))
