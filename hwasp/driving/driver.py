"""The class that drivers extend."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.formula import Formula
from hwasp.driving.responses import Consequences, Keep, Outcome, Response
from hwasp.pulse import Pulse, idle

# In the order of their codes.
METHODS = (
    "on_atoms",
    "get_atoms_to_be_frozen",
    "get_watched_literals",
    "on_search",
    "get_choice",
    "check_answer",
    "on_restart",
    "on_answer",
    "on_inco_choice",
    "on_conflict",
    "on_lit_in_conflict",
    "on_unroll_lit",
    "on_learn_clause",
    "on_deletion",
    "get_inferences",
    "on_unroll_watched",
    "get_neighbourhood",
    "on_neighbourhood",
)


class Driver:
    """Steers the search. Every method is optional, and costs nothing unless it is overridden.

    Events go on after `Fallback()`, and their literals are all over `formula.variables`. A lazy
    constraint stays in force after `Fallback()` and after tentative clauses are withdrawn.
    """

    # Predicates that must exist, such as "edge/2". Their atoms are frozen.
    needs: Sequence[str] = ()
    # False stops the solver's own restarts while the driver makes the choices.
    restarts: bool = True

    def on_atoms(self, atoms: Atoms) -> None:
        """The program is ground. Predicates that are looked up now are frozen."""

    def get_atoms_to_be_frozen(self, atoms: Atoms) -> Iterable[int] | None:
        """More literals that simplification must keep."""
        return None

    def on_search(self, formula: Formula) -> None:
        """The formula is simplified, and the search starts."""

    def get_choice(self, assignment: Assignment) -> Response | Iterator[Response]:
        """What to do next. A generator is resumed each time, and starts afresh after a backjump.

        What a generator returns is a response too. One that just ends leaves the choices to the
        default heuristic until the next backjump.
        """
        return None

    def on_inco_choice(self, lit: int) -> None:
        """Propagating this very choice failed, whoever made it."""

    def on_conflict(self, lit: int) -> None:
        """Any conflict but a final one. `lit` is the latest choice."""

    def on_lit_in_conflict(self, lit: int) -> None:
        """The analysis of a conflict met this false literal."""

    def on_learn_clause(self, clause: list[int]) -> None:
        """The analysis of a conflict gave this clause."""

    def on_deletion(self, clause: list[int]) -> None:
        """A learnt clause is dropped. The solver may have shortened it since it was learnt."""

    def on_restart(self) -> None:
        """The search has restarted."""

    def on_unroll_lit(self, lit: int) -> None:
        """`lit` was true and is free again. It comes for every variable, the latest first."""

    def on_answer(self, assignment: Assignment) -> None:
        """The assignment is an answer."""

    def get_watched_literals(self, atoms: Atoms) -> Iterable[int] | None:
        """The literals that a lazy constraint watches. They are frozen."""
        return None

    def get_inferences(self, assignment: Assignment, changes: list[int]) -> Consequences:
        """What follows now that the watched literals in `changes` have become true."""
        return None

    def on_unroll_watched(self, literals: list[int]) -> None:
        """These watched literals were true and are free again."""

    def check_answer(self, assignment: Assignment) -> Consequences:
        """None accepts a candidate. Else as `get_inferences`, with a clause that is false in it."""
        return None

    def get_neighbourhood(self, best: Assignment) -> Keep | None:
        """A round of an optimisation is due. None lets the solver draw its neighbourhood.

        `best` shows the best answer so far, whoever found it, or another that costs the same.
        """
        return None

    def on_neighbourhood(self, outcome: Outcome) -> None:
        """The round of the last `Keep` has ended."""

    def get_statistics(self) -> Mapping[str, float | str] | None:
        """The driver's own figures, by name. They are asked for when a search has ended."""
        return None


class Proxy(Driver):
    """Stands in for a driver of another language or interface, and binds the methods it has.

    A `DriverError` that it raises reaches the user as it is.
    """

    assignment: Assignment  # set when the search starts
    pulse: Pulse = staticmethod(idle)  # to be called while waiting for another process
    late_watches: Sequence[int] = ()  # more literals to watch, all frozen, set by `on_search`

    def postpones_answer(self) -> bool:
        """Whether `check_answer` has just turned a candidate down without ruling it out."""
        return False

    def locate(self, method: str) -> str:
        """The file, and if known `:line`, of the script's counterpart of a method."""
        raise NotImplementedError

    def warnings(self) -> list[str]:
        return []

    def close(self) -> None:
        """The run is over, however it ended."""
