"""The value of `--dom-mod`, by clingo's names or numbers."""

from hwasp.errors import UsageError
from hwasp.reasoning.options import DomainModifier

MODIFIERS = ("level", "pos", "true", "neg", "false", "init", "factor")  # numbered from 1
PICKS = ("scc", "hcc", "disj", "opt", "show")  # one bit each


def dom_mod_of(text: str | None) -> DomainModifier | None:
    words = "no" if text is None else str(text).lower().replace(" ", "")
    if words in ("no", "off", "0"):
        return None
    modifier, *picks = words.split(",")
    modifier = {str(number): name for number, name in enumerate(MODIFIERS, 1)}.get(
        modifier, modifier
    )
    if len(picks) == 1 and picks[0] in map(str, range(1 << len(PICKS))):
        picks = [name for bit, name in enumerate(PICKS) if int(picks[0]) >> bit & 1]
    if modifier not in MODIFIERS or not {*picks} <= {"all", *PICKS}:
        raise UsageError(
            f"dom-mod is {text!r}, but must be one of {', '.join(MODIFIERS)} (or 1 to 7), and then"
            f" all or some of {', '.join(PICKS)} (or 0 to 31)"
        )
    return DomainModifier(modifier, frozenset(picks) - {"all"})
