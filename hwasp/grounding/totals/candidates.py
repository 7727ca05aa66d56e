"""The statements that may assign an aggregate over guessed atoms, from their tokens alone.

Most programs have none, and then need neither `clingo.ast` nor the rest of this package.
"""

from collections import defaultdict
from collections.abc import Sequence

from hwasp.grounding.lazy.dependencies import reached
from hwasp.grounding.lazy.outline import AGGREGATES, VARIABLE, Statement, outline
from hwasp.joins import Signature


class Candidates:
    def __init__(self, text: str) -> None:
        self.all = statements = [each for each in outline(text) if each.is_grounded]
        self.users: dict[Signature, set[Signature]] = defaultdict(set)
        for statement in statements:
            for signature in statement.positive | statement.negative:
                self.users[signature] |= statement.heads
        self.guessed: set[Signature] = set()  # the predicates that may have other atoms than facts
        for statement in statements:
            if not statement.heads <= self.guessed and self.guesses(statement):
                self.guessed |= reached(statement.heads, self.users)
        names = {name for name, _, _ in self.guessed}
        self.statements = [each for each in statements if _may_assign(each.tokens, names)]

    def guesses(self, statement: Statement) -> bool:
        tokens = statement.tokens
        head = tokens[: tokens.index(":-")] if statement.is_rule() else tokens
        if len(statement.heads) > 1 or not {"{", ";", "|", ":", "#external"}.isdisjoint(head):
            return True
        is_negated = statement.negative and statement.heads
        return bool(is_negated and statement.negative & reached(statement.heads, self.users))


def _may_assign(tokens: Sequence[str], guessed: set[str]) -> bool:
    """Whether a variable is equal to braces in the body that have one of these names in them."""
    neck = tokens.index(":-") if ":-" in tokens else 0
    for opening in (at for at in range(neck, len(tokens)) if tokens[at] == "{"):
        if "}" not in tokens[opening:]:
            break
        closing = tokens.index("}", opening)
        before = [each for each in tokens[:opening][-5:] if each not in AGGREGATES and each != "+"]
        for side in (before[::-1], tokens[closing + 1 : closing + 5]):
            others = [each for each in side if each not in ("=", "(", ")")]
            is_equation = side and side[0] == "=" and others and VARIABLE.match(others[0])
            if is_equation and not guessed.isdisjoint(tokens[opening:closing]):
                return True
    return False
