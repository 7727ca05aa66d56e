"""A program's costs, and the state of their optimisation, as drivers get them."""

from typing import TYPE_CHECKING, Protocol, TypeAlias

if TYPE_CHECKING:
    from hwasp.program.program import Program
    from hwasp.vectors import ByteVec

Objective: TypeAlias = dict[int, dict[int, int]]


class Optimisation(Protocol):
    """The reasoner's `CostView`, which this layer cannot import."""

    upper_bound: tuple[int, ...]
    lower_bound: tuple[int, ...]
    answer: "ByteVec"
    answer_costs: tuple[int, ...]

    def costs(self) -> tuple[int, ...]: ...

    def note_answer(self) -> None: ...


def objective_of(program: "Program") -> Objective:
    """For each priority, the highest first, the weight of each literal."""
    objective: Objective = {priority: {} for priority in sorted(program.priorities, reverse=True)}
    records = program.minimize.tolist()
    for priority, lit, weight in zip(records[::3], records[1::3], records[2::3], strict=True):
        weights = objective[priority]
        weights[lit] = weights.get(lit, 0) + weight
    return objective
