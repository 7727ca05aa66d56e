"""What the rest of a program has to say about whether a rule can be lazy."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from hwasp.grounding.lazy.outline import Statement
from hwasp.joins import Signature


class Dependencies:
    """Between predicates, which is coarser than between atoms, and so safe."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        self.positive_users: dict[Signature, set[Signature]] = defaultdict(set)
        self.users: dict[Signature, set[Signature]] = defaultdict(set)
        self.externals: set[Signature] = set()
        self.constants: set[str] = set()
        self.has_scripted_constants = self.has_recursive_constants = False
        derived: set[Signature] = set()
        for statement in statements:
            keyword, *rest = statement.tokens
            if keyword == "#const":
                self.constants.update(rest[:1])
                self.has_scripted_constants |= "@" in rest
                self.has_recursive_constants |= not set(rest[:1]).isdisjoint(rest[1:])
                continue
            for signature in statement.positive:  # also in a part that a later step may ground
                self.positive_users[signature] |= statement.heads
            if statement.is_grounded:
                (self.externals if keyword == "#external" else derived).update(statement.heads)
                for signature in statement.positive | statement.negative:
                    self.users[signature] |= statement.heads
        self.has_derived_externals = not derived.isdisjoint(self.externals)

    def obstacle(self, statement: Statement) -> str | None:
        if not statement.is_rule():
            return "it is no rule with a body"
        if not statement.is_grounded:
            return "it is not in the base part"
        if not statement.heads.isdisjoint(self.externals):
            return "its head is external"
        if self.has_derived_externals:
            # Whether such an atom stays external depends on all ground rules that come before.
            return "an external predicate of the program also has rules"
        if self.has_scripted_constants and not self.constants.isdisjoint(statement.tokens):
            return "a constant may come from an @ function"
        if self.has_recursive_constants:
            # gringo substitutes once more in all that is added to a program.
            return "the value of a constant has that constant's name in it"
        if not statement.positive.isdisjoint(reached(statement.heads, self.positive_users)):
            return "its body depends positively on its head"
        return None

    def is_on_loop(self, statement: Statement) -> bool:
        return not statement.positive.isdisjoint(reached(statement.heads, self.users))

    def is_unstratified(self, statement: Statement) -> bool:
        """Whether atoms under its `not` may be derived only after it is grounded."""
        return not statement.negative.isdisjoint(reached(statement.heads, self.users))


def reached(start: Iterable[Signature], users: dict[Signature, set[Signature]]) -> set[Signature]:
    found = set(start)
    pending = list(found)
    while pending:
        new = users[pending.pop()] - found
        found |= new
        pending += new
    return found
