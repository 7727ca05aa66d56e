"""A driver's own figures, which are wanted most of a run that has met its time limit."""

import numbers
from collections.abc import Mapping
from time import monotonic

from hwasp.driving.faults import Misuse, sketch
from hwasp.driving.host import Host
from hwasp.errors import HwaspError

Figures = dict[str, float | str]
PATIENCE_SECONDS = 2  # for a driver in another process


def ask_for_figures(host: Host) -> Figures:
    deadline = monotonic() + PATIENCE_SECONDS

    def pulse() -> None:
        if monotonic() > deadline:
            raise Misuse(f"no reply came within {PATIENCE_SECONDS} seconds")

    try:
        return checked(host.figures(pulse))
    except (HwaspError, MemoryError):
        raise
    except Exception as error:
        raise host.blame("get_statistics", error) from None


def checked(given: object) -> Figures:
    if not isinstance(given, Mapping | None):
        raise Misuse(f"expected a dictionary from names to numbers, not {sketch(given)}")
    figures: Figures = {}
    for name, value in (given or {}).items():
        if isinstance(value, numbers.Integral):
            figures[str(name)] = int(value)
        elif isinstance(value, numbers.Real):
            figures[str(name)] = float(value)
        elif isinstance(value, str):
            figures[str(name)] = str(value)
        elif value is not None:
            raise Misuse(f"the figure {sketch(name)} is {sketch(value)}, not a number or a text")
    return figures
