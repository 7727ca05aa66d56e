"""The protocol by which drivers steer the search, whatever their language."""

from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.driver import Driver
from hwasp.driving.formula import Formula
from hwasp.driving.responses import AddClause, AnySign, Choice, Fallback, Infer, Response, Unroll

__all__ = [
    "AddClause",
    "AnySign",
    "Assignment",
    "Atoms",
    "Choice",
    "Driver",
    "Fallback",
    "Formula",
    "Infer",
    "Response",
    "Unroll",
]
