"""The options that set how the solver searches."""

from hwasp.core.solver import Solver
from hwasp.pulse import Pulse
from hwasp.reasoning.options import Options


def configured_solver(options: Options, pulse: Pulse) -> Solver:
    solver = Solver(pulse)
    techniques = options.techniques
    solver.vivifying = techniques.vivification
    solver.targeting = techniques.target_phases
    solver.restarts.dynamic = techniques.dynamic_restarts
    solver.reduction.interval = max(1, techniques.first_reduction)
    if options.conflict_limit is not None:
        solver.conflict_limit = min(options.conflict_limit, solver.conflict_limit)
    if options.restart_limit is not None:
        solver.restart_limit = min(options.restart_limit, solver.restart_limit)
    return solver


def vary_choices(solver: Solver, options: Options) -> None:
    """`--sign-def` and `--rand-freq`, once the variables exist."""
    from random import Random

    rng = Random(options.seed)
    solver.order.random_share = options.rand_freq
    solver.order.noise = rng.getrandbits(31)
    if options.sign_def != "asp":
        is_random, is_negative = options.sign_def == "rnd", options.sign_def == "neg"
        for lit in range(2, 2 * solver.trail.variable_count, 2):
            solver.phases.prefer(lit + (rng.getrandbits(1) if is_random else is_negative))
