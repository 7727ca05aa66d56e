"""Drivers: the protocol by which they steer the search, and one host for each language."""

from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.driver import Driver
from hwasp.driving.formula import Formula
from hwasp.driving.loading import load_steering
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
    "load_steering",
]
