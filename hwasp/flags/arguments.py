"""A command line to the values of its flags."""

import os
from collections.abc import Sequence
from typing import Any

from hwasp.api.request import clingo_heuristic
from hwasp.errors import UsageError
from hwasp.flags import values
from hwasp.flags.flag import Flag, Remarks
from hwasp.flags.spelling import normalise
from hwasp.flags.table import FLAGS
from hwasp.flags.unused_flags import UNUSED_FLAGS, warn_of

GROUNDING_ONLY = ("--text=", "--output=", "--mode=gringo")
GRINGO_FLAGS = (
    *("--text", "--output", "--mode", "--output-debug", "--reify-sccs", "--reify-steps"),
    *("--keep-facts", "--preserve-facts", "--rewrite-minimize", "--show-preds", "--single-shot"),
)


def parse(
    arguments: Sequence[str], flags: Sequence[Flag] = FLAGS, may_ground_only: bool = False
) -> dict[str, Any]:
    """Each flag's value by its name, the `options` in full, the `files` and the `remarks`.

    If gringo is to print the program, `gringo` has the flags for it.
    """
    known = (*flags, *UNUSED_FLAGS)
    remarks = Remarks()
    settings: dict[str, Any] = {flag.name: flag.value_if_absent() for flag in flags}
    options, operands = normalise(arguments, known)
    settings["gringo"] = []
    if may_ground_only and any(word.lower().startswith(GROUNDING_ONLY) for word in options):
        theirs = [word for word in options if word.partition("=")[0] in GRINGO_FLAGS]
        options = [word for word in options if word not in theirs]
        settings["gringo"] = [word.removesuffix("=yes") for word in theirs]
    if options:
        from hwasp.flags.click_parser import parse_flags

        settings |= parse_flags([*options], known, remarks)  # click empties its list
    numbers, files = set(settings["models"]), list[str]()
    for operand in operands:
        if _is_number(operand):
            numbers.add(values.models(operand))
        else:
            files += _files(operand)
    if len(numbers) > 1:
        raise UsageError("the number of answers is given twice; write a file named 5 as ./5")
    _remark_on_heuristics(settings["heuristic"], remarks)
    settings["options"] = options
    return {**settings, "models": next(iter(numbers), None), "files": files, "remarks": remarks}


def _is_number(operand: str) -> bool:
    """Plain digits always are. `+3`, `0x3` and `imax` yield to a file of that name."""
    try:
        values.count(operand)
    except ValueError:
        return False
    return operand.isdigit() or not os.path.lexists(operand)


def _files(operand: str) -> list[str]:
    return [operand] if os.path.lexists(operand) else operand.split(",")


def _remark_on_heuristics(names: Sequence[str], remarks: Remarks) -> None:
    for name in filter(clingo_heuristic, names):
        try:
            values.first_part("--heuristic", name)
        except ValueError as error:
            raise UsageError(f"--heuristic={name}: {error}") from None
        if clingo_heuristic(name) == "none":
            warn_of(f"--heuristic={name}", "chooses the atoms in their order", remarks)
        elif clingo_heuristic(name) in ("berkmin", "vmtf", "unit"):
            remarks.tuning.append(f"--heuristic={name}")
