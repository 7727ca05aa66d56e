"""What the reasoner needs of a driver, whatever its language."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from hwasp.core.solver import Solver
    from hwasp.program.program import Program
    from hwasp.translate.translation import Translation
    from hwasp.vectors import ByteVec, IntVec


class CostView(Protocol):
    """An optimisation as drivers may see it. Costs come with the highest priority first."""

    upper_bound: tuple[int, ...]  # of the best answer, whoever found it; empty while there is none
    lower_bound: tuple[int, ...]
    answer: "ByteVec"  # by literal, the values of an answer with those costs; empty if not known
    answer_costs: tuple[int, ...]

    def costs(self) -> tuple[int, ...]:
        """What the trail has paid so far."""

    def note_answer(self) -> None:
        """`answer` is now that of the trail."""


class DriverHooks(Protocol):
    @property
    def tentative_count(self) -> int:
        """How many tentative clauses the solver has been given."""

    @property
    def firm_count(self) -> int:
        """How many firm clauses have come from `get_choice`."""

    def prepare(self, program: "Program") -> Iterable[int]:
        """Before translation. Returns the atoms to freeze."""

    def attach(
        self, solver: "Solver", translation: "Translation", guard: int, costs: CostView | None
    ) -> None:
        """Before the search: become the solver's heuristic, listener or propagator as needed.

        The literal `guard` is the first assumption, and tentative clauses hold its complement.
        """

    def on_answer(self) -> None:
        """The solver's trail holds an answer."""

    def get_neighbourhood(self) -> "tuple[IntVec, int | None, str] | None":
        """The solver's literals that a round keeps, its conflicts, and the name of its kind."""

    def on_neighbourhood(self, improved: bool, exhausted: bool) -> None:
        """The round that `get_neighbourhood` gave has ended."""

    def vindicate(self, holds: "Callable[[list[list[int]], list[IntVec]], bool]") -> bool:
        """Whether the tentative clauses follow from a claim of symmetry that `holds`.

        That gets the claim's matrix, and the rows that must have a true literal of the solver.
        """

    def retire(self) -> None:
        """The tentative clauses are withdrawn, and the default heuristic makes all choices."""
