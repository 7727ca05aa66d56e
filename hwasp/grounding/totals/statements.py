"""The statements of a program, and which of their predicates depend on which."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from hwasp.grounding.lazy.dependencies import reached
from hwasp.grounding.lazy.outline import Statement, outline
from hwasp.grounding.totals.alarms import Source, whole
from hwasp.grounding.totals.parsing import Unreadable, clauses_of
from hwasp.grounding.totals.syntax import Clause
from hwasp.joins import Signature
from hwasp.text.lexing import STRING

# Up to so many facts, nested twice at most. Unlike those of `outline`, they are no disjunctions.
FLAT = rf'(?:[^()"%#;]|{STRING})'
FACTS = rf"(?:\s*-?[a-z]\w*(?:\((?:{FLAT}|\({FLAT}*\))*\))?\s*\.(?!\.)){{1,500}}"
DECLARATION = re.compile(r"#(const|defined|program|show(-?[\w']+/\d+)?$)")
COSTS = (":~", "#minimize", "#minimise", "#maximize", "#maximise")


class Node:
    """A statement. Until it is read, its predicates are those of its tokens, perhaps too many."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.keyword, self.place = statement.tokens[0], statement.place()
        self.heads, self.uses = set(statement.heads), set(statement.positive | statement.negative)
        self.clauses: list[Clause] | None = None

    def read(self) -> None:
        try:
            self.clauses = clauses_of(self.statement.text)
        except Unreadable:
            return
        self.heads = set().union(*(clause.heads for clause in self.clauses))
        self.uses = set().union(*(clause.uses for clause in self.clauses))


def _users(nodes: Iterable[Node]) -> dict[Signature, set[Signature]]:
    users: dict[Signature, set[Signature]] = defaultdict(set)
    for node in nodes:
        for signature in node.uses:
            users[signature] |= node.heads
    return users


class Statements:
    """Those of a program, read as far as they may have to do with the sources."""

    def __init__(self, text: str, sources: Mapping[int, Source]) -> None:
        self.text = text
        self.nodes: list[Node] = []
        self.declarations: list[Statement] = []
        for statement in (whole(each, text) for each in outline(text, FACTS)):
            if DECLARATION.match("".join(statement.tokens)):
                self.declarations.append(statement)
            elif statement.is_grounded:
                self.nodes.append(Node(statement))
        heads = (head for source in sources.values() for head in source.statement.heads)
        later = reached(heads, _users(self.nodes))
        for node in self.nodes:
            is_source = node.statement.start in sources
            if is_source or node.keyword in COSTS or later & (node.heads | node.uses):
                node.read()
        self.users = _users(self.nodes)

    def after(self, signatures: Iterable[Signature]) -> set[Signature]:
        """The predicates that depend on these, in one step or more."""
        return reached((user for each in signatures for user in self.users[each]), self.users)

    def loop_through(self, signatures: set[Signature]) -> set[Signature]:
        """The predicates on a cycle with one of these."""
        return {each for each in self.after(signatures) if signatures & self.after([each])}
