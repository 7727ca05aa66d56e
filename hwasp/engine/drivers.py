"""The drivers of a session, from their plans to a loaded group."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hwasp.pulse import Pulse

if TYPE_CHECKING:
    from hwasp.driving import Driver
    from hwasp.driving.group import DriverGroup
    from hwasp.hosts.wasp.command_line import WaspScripts


class DriverPlan(NamedTuple):
    """A driver that is not loaded yet, so that each process can load its own."""

    heuristic: str | Driver | type[Driver] | WaspScripts
    params: Mapping[str, str]
    heuristic_solver: str | None
    timed: bool
    is_constraint: bool = False
    shared_keys: Collection[str] = ()  # among `params`, those that other drivers are offered too
    name: str = ""  # as the user gave it


class Entrant(NamedTuple):
    """A heuristic that takes part in a run."""

    driver: DriverPlan | None = None
    heuristic_statements: bool = True


class LineUp(NamedTuple):
    entrants: Sequence[Entrant]
    constraints: Sequence[DriverPlan]  # which join each entrant
    threads: int  # at least one for each entrant

    def drivers_with(self, heuristic: DriverPlan | None) -> list[DriverPlan]:
        return [*filter(None, [heuristic]), *self.constraints]

    def drivers(self) -> list[DriverPlan]:
        return [*filter(None, (entrant.driver for entrant in self.entrants)), *self.constraints]


def load_drivers(
    plans: Sequence[DriverPlan], pulse: Pulse, seed: int, are_all: bool = True
) -> DriverGroup | None:
    """With only some of a run's drivers, as in a racer, no parameter can be called stray."""
    if not plans:
        return None
    from hwasp.driving.group import DriverGroup
    from hwasp.hosts.loading import load_driver
    from hwasp.hosts.parameters import Parameters, insist_on_takers

    offers = [Parameters(plan.params, plan.shared_keys, seed) for plan in plans]
    group = DriverGroup()
    try:
        for plan, params in zip(plans, offers, strict=True):
            loaded = load_driver(
                plan.heuristic,
                params,
                heuristic_solver=plan.heuristic_solver,
                timed=plan.timed,
                is_constraint=plan.is_constraint,
                pulse=pulse,
            )
            loaded.name = plan.name or loaded.name
            group.members.append(loaded)
        if are_all:
            insist_on_takers(offers)
    except BaseException:
        group.close()
        raise
    return group
