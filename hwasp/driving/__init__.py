"""The protocol by which drivers steer the search, whatever their language.

A `LoadedDriver` joins one driver to one search, as a heuristic, a lazy constraint and a listener to
events. Each of them reaches the driver through a `Host`; those of the languages are in `hosts/`.
The reasoner sees all the drivers of a search as one `DriverGroup`.
"""

from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.driver import Driver
from hwasp.driving.formula import Formula
from hwasp.driving.integers import AtLeast, AtMost, Integer
from hwasp.driving.parameter import Parameter, Range
from hwasp.driving.responses import (
    AddClause,
    AnySign,
    Choice,
    Fallback,
    Infer,
    Keep,
    Outcome,
    Response,
    Unroll,
)
from hwasp.program.terms import Term

__all__ = [
    "AddClause",
    "AnySign",
    "Assignment",
    "AtLeast",
    "AtMost",
    "Atoms",
    "Choice",
    "Driver",
    "Fallback",
    "Formula",
    "Infer",
    "Integer",
    "Keep",
    "Outcome",
    "Parameter",
    "Range",
    "Response",
    "Term",
    "Unroll",
]
