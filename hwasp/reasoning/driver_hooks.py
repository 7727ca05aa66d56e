"""What the reasoner needs of a driver, whatever its language."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from hwasp.core.solver import Solver
    from hwasp.program.program import Program
    from hwasp.translate.translation import Translation


class DriverHooks(Protocol):
    @property
    def tentative_count(self) -> int:
        """How many tentative clauses the solver has been given."""

    def prepare(self, program: "Program") -> Iterable[int]:
        """Before translation. Returns the atoms to freeze."""

    def attach(self, solver: "Solver", translation: "Translation", guard: int) -> None:
        """Before the search: become the solver's heuristic, listener or propagator as needed.

        The literal `guard` is the first assumption, and tentative clauses hold its complement.
        """

    def on_answer(self) -> None:
        """The solver's trail holds an answer."""

    def retire(self) -> None:
        """The tentative clauses are withdrawn, and the default heuristic makes all choices."""
