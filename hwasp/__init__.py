"""hwasp: an answer set solver whose search you steer with a driver."""

from importlib import import_module
from typing import TYPE_CHECKING

from hwasp.version import __version__

if TYPE_CHECKING:
    from hwasp.api import Answer, Run, Status, solve
    from hwasp.cli.clingo_main import clingo_main
    from hwasp.control.control import Control
    from hwasp.driving import (
        AddClause,
        AnySign,
        Assignment,
        AtLeast,
        AtMost,
        Atoms,
        Choice,
        Driver,
        Fallback,
        Formula,
        Infer,
        Integer,
        Keep,
        Outcome,
        Parameter,
        Range,
        Response,
        Term,
        Unroll,
    )
    from hwasp.errors import DriverError, HwaspError, InputError, UsageError, VerificationError
    from hwasp.hosts.loading import parameters_of

__all__ = [
    "AddClause",
    "Answer",
    "AnySign",
    "Assignment",
    "AtLeast",
    "AtMost",
    "Atoms",
    "Choice",
    "Control",
    "Driver",
    "DriverError",
    "Fallback",
    "Formula",
    "HwaspError",
    "Infer",
    "InputError",
    "Integer",
    "Keep",
    "Outcome",
    "Parameter",
    "Range",
    "Response",
    "Run",
    "Status",
    "Term",
    "Unroll",
    "UsageError",
    "VerificationError",
    "__version__",
    "clingo_main",
    "parameters_of",
    "solve",
]


def _export(name: str) -> object:
    """Imports a name on its first use, so that a run loads only what it needs."""
    if name not in __all__:
        raise AttributeError(f"module 'hwasp' has no attribute {name!r}")
    if name.endswith("Error"):
        home = "errors"
    elif name == "clingo_main":
        home = "cli.clingo_main"
    elif name == "parameters_of":
        home = "hosts.loading"
    elif name == "Control":
        home = "control.control"
    else:
        home = "api" if name in ("Answer", "Run", "Status", "solve") else "driving"
    globals()[name] = value = getattr(import_module(f"hwasp.{home}"), name)
    return value


if not TYPE_CHECKING:  # a type checker would take every misspelt name for an export
    __getattr__ = _export

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
