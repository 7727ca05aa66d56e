"""The options that set how the solver searches."""

from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.options import Options
from hwasp.translate.pipeline import Plan
from hwasp.vectors import IntVec


def configured_solver(options: Options, pulse: Pulse) -> Solver:
    solver = Solver(pulse)
    techniques = options.techniques
    solver.vivifying = techniques.vivification
    solver.targeting = techniques.target_phases
    solver.bumping_reasons = techniques.bump_reasons
    solver.forgetting = techniques.forget_activities
    if techniques.chronological is not None:
        solver.long_jump = 1 if techniques.chronological else 2**62
        solver.wasteful_choices = 0
    solver.restarts.dynamic = techniques.dynamic_restarts
    solver.restarts.alternating = techniques.stable_mode
    solver.reduction.interval = max(1, techniques.first_reduction)
    limit_search(solver, options)
    return solver


def limit_search(solver: Solver, options: Options) -> None:
    """The limits count from now."""
    if options.conflict_limit is not None:
        end = solver.conflicts + options.conflict_limit
        solver.conflict_limit = min(end, solver.conflict_limit)
    if options.restart_limit is not None:
        end = solver.restart_count + options.restart_limit
        solver.restart_limit = min(end, solver.restart_limit)


def plan_for(options: Options, frozen: IntVec, statements: list[int]) -> Plan:
    """It keeps all atoms."""
    techniques = options.techniques
    return Plan(
        frozen=frozen,
        kept=IntVec(),
        keep_atoms=True,
        statements=statements,
        seed=options.seed % 2**31,
        sat_prepro=techniques.sat_prepro,
        equivalences=techniques.equivalences,
        wide_atom_rules=techniques.wide_atom_rules,
        clausal_weights=techniques.clausal_weights,
        treat_as_large=techniques.treat_as_large,
        early_minimality=techniques.early_minimality,
    )


def heuristic_statements(program: Program, options: Options, pulse: Pulse) -> list[int]:
    """Records as in `Program.heuristics`."""
    if not options.heuristic_statements:
        return []
    statements = program.heuristics.tolist()
    if options.dom_mod is not None:
        from hwasp.translate.default_statements import default_statements

        statements += default_statements(program, *options.dom_mod, pulse)
    return statements


def vary_choices(solver: Solver, options: Options) -> None:
    """`--sign-def` and `--rand-freq`, once the variables exist."""
    from random import Random

    rng = Random(options.seed)
    solver.order.empty_queue()
    solver.order.random_share = options.rand_freq
    solver.order.noise = rng.getrandbits(31)
    if options.sign_def != "asp":
        is_random, is_negative = options.sign_def == "rnd", options.sign_def == "neg"
        for lit in range(2, 2 * solver.trail.variable_count, 2):
            solver.phases.prefer(lit + (rng.getrandbits(1) if is_random else is_negative))
