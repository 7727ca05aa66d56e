"""What a request adds to the rules while their constraints are explained."""

from collections.abc import Sequence
from contextlib import closing

from hwasp.api.request import Request
from hwasp.engine.call import Pulsing
from hwasp.engine.drivers import DriverPlan, load_drivers
from hwasp.engine.session import Session
from hwasp.engine.solver_call import SolverCall
from hwasp.errors import UsageError
from hwasp.explain.explainer import Explainer
from hwasp.explain.switches import require
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.findings import Assumptions
from hwasp.reasoning.options import Options


def binding_drivers(request: Request, pulse: Pulse) -> list[DriverPlan]:
    """Those with a lazy constraint. Any other may rely on constraints that are switched off."""
    plans = request.line_up.drivers()
    if (group := load_drivers(plans, pulse, request.options.seed)) is None:
        return []
    from hwasp.driving import Driver

    with closing(group):
        binding = [
            plan for plan, driver in zip(plans, group.members, strict=True) if driver.is_lazy()
        ]
    for plan in binding:
        if isinstance(plan.heuristic, Driver):
            raise UsageError(
                f"an explanation starts the lazy constraint {plan.name} afresh for each of its"
                " searches, so give its class or file, and not an instance"
            )
    return binding


def deciding_options(asked: Options) -> Options:
    """For a search that only asks whether there is an answer within the user's bound."""
    bound = asked.opt_bound if asked.opt_mode != "ignore" else ()
    return Options(
        models=1,
        opt_mode="enum" if bound else "ignore",
        opt_bound=bound,
        conflict_limit=asked.conflict_limit,
        restart_limit=asked.restart_limit,
        seed=asked.seed,
        techniques=asked.techniques,
    )


def explain(
    explainer: Explainer,
    request: Request,
    drivers: Sequence[DriverPlan],
    core: Sequence[int],
    pulse: Pulse,
) -> None:
    """`core` has the places of the assumptions that fail."""
    options = deciding_options(request.options)
    bound = options.opt_bound

    def make_search(program: Program, switches: Assumptions) -> SolverCall:
        if request.wishes and core:
            literals = request.wishes.literals_in(program)
            for place in core:
                require(program, literals[place])
        group = load_drivers(drivers, pulse, options.seed, are_all=False)
        session = Session(program, options, group)
        return SolverCall(session, options, [Pulsing(pulse)], switches)

    given = {"the assumptions": core, "the drivers' constraints": drivers, "the cost bound": bound}
    explainer.explain(make_search, tuple(name for name in given if given[name]))
