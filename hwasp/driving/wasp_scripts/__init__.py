"""Scripts that were written for the solver WASP, in Python or Perl."""

from collections.abc import Callable

from hwasp.driving.driver import Host
from hwasp.driving.wasp_scripts.script import Script

# A script that defines one of these is taken for one of WASP's.
TELLTALES = (
    "addedVarName",
    "addWeakConstraints",
    "checkAnswerSet",
    "checkPartialInterpretation",
    "choiceVars",
    "getLiterals",
    "onAnswerSet",
    "selectLiteral",
    "simplifyAtLevelZero",
)


def is_wasp_script(defines: Callable[[str], bool]) -> bool:
    return any(map(defines, TELLTALES))


def host_for(script: Script) -> Host:
    from hwasp.driving.wasp_scripts.host import WaspHost

    try:
        return WaspHost(script)
    except BaseException:
        script.close()
        raise
