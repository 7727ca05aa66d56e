"""Who takes which place in a race."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hwasp.engine.drivers import DriverPlan, Entrant, LineUp, load_drivers
from hwasp.engine.session import Session
from hwasp.engine.solver_call import SolverCall
from hwasp.errors import UsageError
from hwasp.program.program import Program
from hwasp.program.theory import refuse_unread, steps_between
from hwasp.pulse import idle
from hwasp.race.exchange import Stall
from hwasp.race.race import is_improving
from hwasp.race.racer import Task
from hwasp.reasoning.options import Options

if TYPE_CHECKING:
    from hwasp.driving.group import DriverGroup

# What the default searches of a race do differently, in turn.
VARIATIONS: Sequence[dict[str, Any]] = (
    {},
    {"stable_mode": False, "proving": True},
    {"target_phases": False, "vivification": False},
    {"dynamic_restarts": False, "clausal_weights": False, "proving": True},
)


class Entry(NamedTuple):
    options: Options
    drivers: Sequence[DriverPlan]

    def call(self, task: Task, stall: Stall) -> SolverCall:
        """In the racer's process."""
        program, options = task.program, self.options
        if is_improving(program, options):  # it cannot tell which of its answers count
            options = options._replace(models=0)
        if options.techniques.proving and options.sign_def == "asp" and not program.priorities:
            # From the far end of the search space it repeats less of the others' work.
            options = options._replace(sign_def="pos")
        drivers = load_drivers(self.drivers, idle, options.seed, are_all=False)
        for member in drivers.members if drivers else ():
            member.is_racing = True
        session = Session(program, options, drivers)
        call = SolverCall(session, options, task.plugins, task.assumptions, stall.open)
        call.try_first(task.first_try)
        return call


def entries_for(line_up: LineUp, options: Options, drivers: "DriverGroup | None") -> list[Entry]:
    """`drivers` are those of all entrants."""
    filler, entries, alike = _filler(line_up, drivers), [], 0
    spare_places = line_up.threads - len(line_up.entrants)
    for driver, statements in [*line_up.entrants, *[filler] * spare_places]:
        own = options._replace(heuristic_statements=statements)
        if driver is filler.driver:
            own, alike = varied(own, alike), alike + 1
        entries.append(Entry(own, line_up.drivers_with(driver)))
    return entries


def show_theory(program: Program, drivers: "DriverGroup | None") -> None:
    """To all drivers, so that it does not depend on the winner whether its atoms are read."""
    if drivers and program.theory:
        drivers.prepare(program)
    refuse_unread(steps_between(None, program.theory))


def varied(options: Options, place: int) -> Options:
    """The options of the default search at this place; the first one keeps those given."""
    strategy = options.opt_strategy
    if place % 2 and strategy != "auto":
        strategy = "bb" if strategy == "usc" else "usc"
    return options._replace(
        seed=options.seed + place,
        opt_strategy=strategy,
        techniques=options.techniques._replace(**VARIATIONS[place % len(VARIATIONS)]),
    )


def _filler(line_up: LineUp, drivers: "DriverGroup | None") -> Entrant:
    """The default search fills the spare places, unless a heuristic has a lazy constraint."""
    for driver in drivers.members if drivers else ():
        if driver.is_lazy() and not driver.is_constraint:
            if len(line_up.entrants) > 1:
                raise UsageError(
                    f"{driver.host.label} has a lazy constraint that the other heuristics lack, so"
                    " it cannot race against them; give the constraint to all with --constraint"
                )
            return line_up.entrants[0]
    return Entrant()
