"""An explanation, and how it reads."""

from typing import NamedTuple


class Constraint(NamedTuple):
    """An integrity constraint, or the bounds of a choice, for some values of its variables."""

    file: str
    line: int
    text: str  # on one line, without comments
    values: dict[str, int | str] | None  # None stands for all, if the search was cut short

    def __str__(self) -> str:
        start = f"{self.file}:{self.line}: {self.text}"
        if self.values is None:
            return f"{start}  % for all values"
        values = ", ".join(f"{name}={value}" for name, value in self.values.items())
        return f"{start}  % {values}" if values else start


class Explanation(NamedTuple):
    constraints: tuple[Constraint, ...]
    is_minimal: bool
    given: tuple[str, ...] = ()  # what held throughout, beside the rules
    core: tuple[object, ...] = ()  # the assumptions that fail, as they were given
    underivable: str | None = None  # an assumed atom that the program lacks
    obstacle: str | None = None  # why no constraint can be named

    def headline(self) -> str:
        if self.underivable:
            return f"No rule can derive {self.underivable}, which is assumed."
        if self.obstacle:
            return f"There is no answer, and no constraint can be named, since {self.obstacle}."
        given = f", given {' and '.join(self.given)}" if self.given else ""
        if not self.constraints:
            return f"The rules alone have no answer{given}."
        subject = "These constraints cannot hold together"
        if len(self.constraints) == 1:
            subject = "This constraint cannot hold"
        doubt = "" if self.is_minimal else " (stopped early, so the set may not be minimal)"
        return f"{subject}{given}{doubt}:"

    def __str__(self) -> str:
        return "\n".join([self.headline(), *map(str, self.constraints)])
