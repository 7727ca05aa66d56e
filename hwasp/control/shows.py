"""Which predicates are shown. clingo tells that only through a model of its own solver.

Its output statements cannot: no later `#show` takes one back, or brings one for an older atom.
"""

from collections.abc import Sequence
from functools import cache, wraps
from itertools import chain
from typing import Any

from hwasp.grounding.symbols import Signature
from hwasp.text.lexing import shown_signatures


class Shows:
    def __init__(self, listed: Sequence[str]) -> None:
        """`listed` has the values of `--show-preds`."""
        self._unread: list[str] = []
        self._signatures: set[Signature] = set()
        for each in chain.from_iterable(names.split(",") for names in listed):
            name, _, arity = each.partition("/")
            if arity.strip().isdigit():  # clingo refuses any other
                self._signatures.add((name.removeprefix("-"), int(arity), name[:1] != "-"))

    def note_text(self, text: str) -> None:
        if "#show" in text:
            self._unread.append(text)

    def watch(self, builder: Any) -> None:
        """A `ProgramBuilder`, whose statements pass no method of the control."""
        _watch_builders()
        builder._hwasp_shows = self

    def signatures(self) -> set[Signature]:
        """With none, all are shown."""
        while self._unread:
            self._signatures.update(shown_signatures(self._unread.pop()))
        return self._signatures


@cache
def _watch_builders() -> None:
    """In the class, since a subclass may hold statements back."""
    from clingo.ast import AST, ASTType, ProgramBuilder

    add = ProgramBuilder.add

    @wraps(add)
    def watched(self: ProgramBuilder, statement: AST) -> None:
        add(self, statement)
        shows = getattr(self, "_hwasp_shows", None)
        if shows and statement.ast_type == ASTType.ShowSignature:
            shows.note_text(str(statement))

    setattr(ProgramBuilder, "add", watched)  # noqa: B010
