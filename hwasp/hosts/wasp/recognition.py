"""Tell a WASP script from a driver, where no flag says which it is."""

import re
from collections.abc import Callable

# A script that defines one of these is taken for one of WASP's.
TELLTALES = (
    "addedVarName",
    "addWeakConstraints",
    "checkAnswerSet",
    "checkPartialInterpretation",
    "choiceVars",
    "getLiterals",
    "isProgramIncoherent",
    "onAnswerSet",
    "onStartingSolver",
    "selectLiteral",
    "setScriptDirectory",
    "simplifyAtLevelZero",
)


def is_wasp_script(defines: Callable[[str], bool]) -> bool:
    return any(map(defines, TELLTALES))


def reads_as_wasp_script(python_source: str) -> bool:
    """For what must be decided before the file has run."""
    return is_wasp_script(re.findall(r"^def (\w+)", python_source, re.MULTILINE).__contains__)
