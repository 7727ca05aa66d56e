"""The way to the reader of integer atoms, which most programs need not import."""

from hwasp.program.integer_settings import IntegerSettings
from hwasp.program.program import Program
from hwasp.program.theory import Theory, steps_between
from hwasp.pulse import Pulse


def take_integers(
    program: Program,
    known: Theory | None,
    settings: IntegerSettings,
    pulse: Pulse,
    is_ground: bool,
) -> None:
    """Moves the integer atoms of the steps after `known` to `program.integers`."""
    if program.theory is not known or settings.minimised:
        from hwasp.program.integer_atoms import read_integers

        read_integers(program, steps_between(known, program.theory), settings, pulse, is_ground)
