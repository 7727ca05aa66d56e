"""What the host needs of the solver that evaluates a driver."""

from typing import Protocol

from clingo import Symbol

from hwasp.pulse import Pulse


class Evaluator(Protocol):
    warnings: list[str]

    def start(self, fixed: str, switches: list[str]) -> None:
        """Begin with the driver and more rules. A switch is `atom : condition`, off at first."""

    def switch(self, atom: str, on: bool) -> None:
        """Make an atom a fact, or stop it being one."""

    def solve(self, pulse: Pulse) -> list[Symbol] | None:
        """The shown atoms of an answer, an optimal one if that applies, or None without one."""
