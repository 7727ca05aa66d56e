"""Checks an answer against the statements that have to do with totals, as the user wrote them.

gringo grounds them over the answer's other atoms, with no handle, linear form or integer of ours.
"""

from collections.abc import Collection, Sequence

from hwasp.errors import VerificationError
from hwasp.program.constants import ALWAYS
from hwasp.program.program import Program


def check_totals(
    program: Program, true_atoms: Collection[int], costs: Sequence[int], names: Sequence[str]
) -> None:
    """`names` are those that the answer shows of its totals."""
    if fault := _find_fault(program, true_atoms, costs, names):
        raise VerificationError(f"an answer failed verification: {fault}")


def _find_fault(
    program: Program, true_atoms: Collection[int], costs: Sequence[int], names: Sequence[str]
) -> str | None:
    assert program.totals
    if (checked := program.totals.recheck(true_atoms)) is None:
        return "with the true values of its totals, it is no answer"
    true_costs, true_names = checked
    if costs and true_costs is not None:
        priorities = sorted({*program.priorities, *true_costs}, reverse=True)
        if (actual := [true_costs.get(priority, 0) for priority in priorities]) != list(costs):
            return f"with the true values of its totals, its costs are {actual}, not {list(costs)}"
    if wrong := set(names).difference(true_names):
        return f"it shows {min(wrong)}, which does not follow from its atoms"
    missing = set(true_names).difference(names)
    for name, lit in zip(program.shown_names, program.shown, strict=True):
        if lit == ALWAYS or (abs(lit) in true_atoms) == (lit > 0):
            missing.discard(name)
    return f"it does not show {min(missing)}" if missing else None
