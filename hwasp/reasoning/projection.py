"""Which conditions tell answers apart, and which ones consequences are about."""

from hwasp.program.program import Program
from hwasp.reasoning.options import Options
from hwasp.vectors import IntVec


def projected_conditions(program: Program, options: Options) -> IntVec | None:
    """None stands for all atoms. As in clingo, a name that begins with `_` is auxiliary."""
    mode = options.project
    if mode == "project" or (mode == "auto" and program.has_projection):
        return program.projected
    if mode == "no":
        return None
    shown = zip(program.shown, program.shown_names, strict=True)
    return IntVec(condition for condition, name in shown if not name.startswith("_"))


def judged_conditions(program: Program, options: Options) -> IntVec:
    mode = options.project
    if mode == "project" or (mode != "show" and program.has_projection):
        return IntVec(dict.fromkeys(program.projected))
    return program.shown
