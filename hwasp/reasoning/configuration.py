"""The options that set how the solver searches."""

from functools import lru_cache

from hwasp.core.budget import ENDLESS, Budget
from hwasp.core.policy import Policy
from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.options import Options, Techniques
from hwasp.translate.step import Plan


def configured_solver(options: Options, pulse: Pulse) -> Solver:
    return Solver(pulse, _policy_of(options.techniques))


@lru_cache(maxsize=1)
def _policy_of(techniques: Techniques) -> Policy:
    policy = Policy(
        vivifying=techniques.vivification,
        targeting=techniques.target_phases,
        bumping_reasons=techniques.bump_reasons,
        forgetting=techniques.forget_activities,
        dynamic_restarts=techniques.dynamic_restarts,
        alternating=techniques.stable_mode,
        first_reduction=max(1, techniques.first_reduction),
    )
    if techniques.chronological is not None:
        long_jump = 1 if techniques.chronological else ENDLESS
        policy = policy._replace(long_jump=long_jump, wasteful_choices=0)
    return policy


def limits_for(solver: Solver, options: Options) -> Budget:
    """The user's limits, counted from now."""

    def end(now: int, limit: int | None) -> int:
        return ENDLESS if limit is None else min(now + limit, ENDLESS)

    conflicts = end(solver.conflicts, options.conflict_limit)
    restarts = end(solver.restart_count, options.restart_limit)
    return Budget(ENDLESS, ENDLESS, conflicts, restarts)


def plan_for(
    options: Options, frozen: list[int], kept: list[int] | None, statements: list[int]
) -> Plan:
    techniques = options.techniques
    return Plan(
        frozen=frozen,
        kept=kept,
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
    solver.order.randomise(options.rand_freq, rng.getrandbits(31))
    if options.sign_def != "asp":
        is_random, is_negative = options.sign_def == "rnd", options.sign_def == "neg"
        for lit in range(2, 2 * solver.trail.variable_count, 2):
            solver.phases.prefer(lit + (rng.getrandbits(1) if is_random else is_negative))
