"""What a driver says of its parameters."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Range:
    """In `Annotated[float, Range(0, 1)]`, the least and the greatest value of a parameter.

    With `log`, ratios matter more than differences, as with a budget from 10 to 100,000.
    """

    low: float
    high: float
    log: bool = False

    def __post_init__(self) -> None:
        if not self.low <= self.high:
            raise ValueError(f"the range from {self.low} to {self.high} is empty")
        if self.log and self.low <= 0:
            raise ValueError("a logarithmic range must start above 0")


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    kind: Any  # a type, without `Annotated` and `| None`
    default: object = None
    required: bool = False
    range: Range | None = None
    choices: tuple[str, ...] = ()  # as `--param` spells them, for a kind that has few values
    help: str = ""
