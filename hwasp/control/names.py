"""The names of a `Control`'s atoms, for drivers and messages."""

from collections.abc import Callable
from typing import Any

from hwasp.control.grounder import Grounder
from hwasp.formats.numbering import Numbering
from hwasp.grounding.grounded_names import AskedNames
from hwasp.program.atom_names import GrowingNames
from hwasp.pulse import Pulse, idle


class StepNames(AskedNames, GrowingNames):
    def __init__(
        self, grounder: Grounder, numbering: Numbering, warn: Callable[[str], object]
    ) -> None:
        super().__init__(numbering, idle)
        self._grounder = grounder
        self._warn = warn
        self._missed: set[str] = set()

    def refreshed(self) -> "StepNames":
        """With the atoms up to the open step."""
        self._table, self.predicates, self.name_blocks = self._grounder.symbol_table(), None, {}
        return self

    def name_number(self, number: int) -> str:
        return self._grounder.symbol_table().names([number])[0] or str(number)

    def miss(self, signature: str, explanation: str) -> None:
        if signature not in self._missed:
            self._missed.add(signature)
            self._warn(f"a driver finds no atoms so far: {explanation}")

    def _ask(self, request: tuple[Any, ...], pulse: Pulse) -> Any:
        return getattr(self._table, request[0])(*request[1:])
