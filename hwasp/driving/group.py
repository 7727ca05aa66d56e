"""The drivers of one search, which the reasoner sees as one."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from hwasp.driving.figures import Figures
from hwasp.driving.loaded_driver import LoadedDriver

if TYPE_CHECKING:
    from hwasp.core.solver import Solver
    from hwasp.driving.objective import Optimisation
    from hwasp.program.program import Program
    from hwasp.translate.translation import Translation
    from hwasp.vectors import IntVec

CONSTRAINT_FIGURES = ("inferences", "clauses_added", "rejected_answers", "figures", "methods")


class DriverGroup:
    """At most one heuristic and any number of constraints, called in the order of `members`."""

    def __init__(self) -> None:
        self.members: list[LoadedDriver] = []
        self.frozen: list[int] = []
        self._is_prepared = False

    @property
    def tentative_count(self) -> int:
        return sum(member.tentative_count for member in self.members)

    @property
    def firm_count(self) -> int:
        return sum(member.firm_count for member in self.members)

    def reads_formula(self) -> bool:
        return any(member.reads_formula for member in self.members)

    def prepare_early(self, program: "Program") -> None:
        """In place of the next `prepare`."""
        self.prepare(program)
        self._is_prepared = True

    def prepare(self, program: "Program") -> list[int]:
        if self._is_prepared:
            self._is_prepared = False
            return self.frozen
        # The heuristic's come last, since the last of equivalent atoms lends its name to a trace.
        self.frozen = []
        for member in self.members:
            self.frozen = member.prepare(program) + self.frozen
        return self.frozen

    def attach(
        self, solver: "Solver", translation: "Translation", guard: int, costs: "Optimisation | None"
    ) -> None:
        for member in self.members:
            member.attach(solver, translation, guard, costs)
        heuristics = [member.heuristic for member in self.members if member.heuristic]
        for heuristic in heuristics:
            heuristic.others = [other for other in heuristics if other is not heuristic]

    def on_answer(self) -> None:
        for member in self.members:
            member.on_answer()

    def get_neighbourhood(self) -> "tuple[IntVec, int | None, str] | None":
        """Only the heuristic draws them, and it comes first."""
        return self.members[0].get_neighbourhood()

    def on_neighbourhood(self, improved: bool, exhausted: bool) -> None:
        self.members[0].on_neighbourhood(improved, exhausted)

    def vindicate(self, holds: "Callable[[list[list[int]], list[IntVec]], bool]") -> bool:
        first, *others = self.members
        is_alone = not any(each.lazy or each.firm_count or each.tentative_count for each in others)
        return first.vindicate(holds, is_alone)

    def retire(self) -> None:
        for member in self.members:
            member.retire()

    def is_lazy(self) -> bool:
        return any(member.is_lazy() for member in self.members)

    def bind_lemmas(self, condition: int) -> None:
        """The clauses of lazy constraints hold only under this assumption from now on."""
        for member in self.members:
            member.lemma_condition = condition

    def gather_figures(self) -> None:
        for member in self.members:
            member.gather_figures()

    def parameters(self) -> dict[str, dict[str, object]]:
        """By driver, the values in force, which include defaults."""
        return {member.name: member.parameters for member in self.members}

    def figures(self) -> dict[str, Figures]:
        return {member.name: member.figures for member in self.members if member.figures}

    def detach(self) -> None:
        for member in self.members:
            member.detach()

    def statistics(self) -> dict[str, Any]:
        """The heuristic's figures, and under "constraints" those of the others, by name."""
        figures: dict[str, Any] = {}
        constraints: dict[str, Any] = {}
        for member in self.members:
            name = member.host.label
            if member.is_constraint:
                name += f" ({len(constraints) + 1})" if name in constraints else ""
                story = member.statistics()
                constraints[name] = {key: story[key] for key in CONSTRAINT_FIGURES}
            else:
                figures = {"name": name, **member.statistics()}
        return {**figures, "constraints": constraints}

    def warnings(self, why_no_rounds: str = "") -> list[str]:
        return [warning for member in self.members for warning in member.warnings(why_no_rounds)]

    def close(self) -> None:
        with ExitStack() as stack:
            for member in self.members:
                stack.callback(member.close)
