"""Recognise a WASP script, and make its proxy."""

from collections.abc import Callable

from hwasp.driving.driver import Proxy
from hwasp.hosts.wasp.script import Script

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


def proxy_for(script: Script) -> Proxy:
    from hwasp.hosts.wasp.proxy import WaspProxy

    try:
        return WaspProxy(script)
    except BaseException:
        script.close()
        raise
