"""What a run hands back: its answers and its status."""

from enum import Enum
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

if TYPE_CHECKING:
    from hwasp.explain.explanation import Explanation
    from hwasp.reasoning.options import Options


class Status(str, Enum):
    """What is known about the program, in clingo's words."""

    UNKNOWN = "UNKNOWN"
    SATISFIABLE = "SATISFIABLE"
    UNSATISFIABLE = "UNSATISFIABLE"
    OPTIMUM_FOUND = "OPTIMUM FOUND"

    def __str__(self) -> str:
        return self.value


class Answer(NamedTuple):
    """An answer set, or in brave and cautious reasoning the consequences so far."""

    # The shown atoms and terms, as gringo prints them.
    atoms: tuple[str, ...]
    # Highest priority first; empty when nothing is optimised.
    costs: tuple[int, ...] = ()
    # Known to be optimal when it was found, as in the second phase of `optN`.
    optimal: bool = False
    # Brave and cautious reasoning: how many consequences are certain, and how many possible.
    consequences: tuple[int, int] | None = None


def has_provisional(options: "Options") -> bool:
    """Whether the answers on the way to the optimum are no results."""
    return bool(options.best) or options.enum_mode in ("brave", "cautious")


class Standing(Protocol):
    """What the command needs of a `Run`, or of several calls."""

    answer_count: int
    last: Answer | None
    interrupted: bool
    timed_out: bool

    @property
    def input_format(self) -> str | None: ...
    @property
    def has_bit_values(self) -> bool: ...
    @property
    def exhausted(self) -> bool: ...
    @property
    def status(self) -> Status: ...
    @property
    def costs(self) -> tuple[int, ...]: ...
    @property
    def lower_bound(self) -> tuple[int, ...]: ...
    @property
    def optimal_count(self) -> int: ...
    @property
    def explanation(self) -> "Explanation | None": ...
    def statistics(self) -> dict[str, dict[str, Any]]: ...
    def warnings(self) -> list[str]: ...
    def stop(self) -> None: ...
    def close(self) -> None: ...
