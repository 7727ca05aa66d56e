"""Which predicates are shown. clingo tells that only through a model of its own solver.

Its output statements cannot: no later `#show` takes one back, or brings one for an older atom.
"""

from collections.abc import Callable, Sequence
from typing import Any

from hwasp.grounding.symbols import Signature
from hwasp.text.lexing import shown_signatures


class Shows:
    def __init__(self, arguments: Sequence[str]) -> None:
        listed = (w.partition("=")[2] for w in arguments if w.startswith("--show-preds="))
        self._unread = [f"#show {each}." for names in listed for each in names.split(",")]
        self._signatures: set[Signature] = set()

    def note_text(self, text: str) -> None:
        if "#show" in text:
            self._unread.append(text)

    def watch(self, builder: Any) -> None:
        """A `ProgramBuilder`, whose statements pass no method of the control."""
        from clingo.ast import AST, ASTType

        add: Callable[[AST], None] = builder.add

        def watched(statement: AST) -> None:
            add(statement)
            if statement.ast_type == ASTType.ShowSignature:
                self.note_text(str(statement))

        builder.add = watched

    def signatures(self) -> set[Signature]:
        """With none, all are shown."""
        while self._unread:
            self._signatures.update(shown_signatures(self._unread.pop()))
        return self._signatures
