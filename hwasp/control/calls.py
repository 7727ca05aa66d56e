"""The kind of call that a program of many calls makes."""

from collections.abc import Sequence

from hwasp.engine.call import Plugin
from hwasp.engine.growing_session import GrowingSession
from hwasp.engine.solver_call import SolverCall
from hwasp.reasoning.findings import Assumptions
from hwasp.reasoning.options import Options


def call_for(
    session: GrowingSession,
    options: Options,
    plugins: Sequence[Plugin],
    assumptions: Assumptions,
    threads: int,
) -> SolverCall:
    """The search for a minimal core has no helpers."""
    if threads == 1 or assumptions.literals is not None:
        return SolverCall(session, options, plugins, assumptions)
    from hwasp.race.helped_call import HelpedCall

    return HelpedCall(session, options, plugins, assumptions, threads)
