"""For `hwasp.testing`: lead a search to where given atoms are true, and hear a driver there."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from hwasp.core.constants import DEFAULT_CHOICE
from hwasp.core.interfaces import Heuristic
from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.faults import Misuse, suggestion
from hwasp.driving.literals import LiteralMap
from hwasp.driving.loaded_driver import LoadedDriver
from hwasp.driving.objective import Optimisation
from hwasp.driving.transcript import Transcript
from hwasp.errors import UsageError

if TYPE_CHECKING:
    from hwasp.core.solver import Solver
    from hwasp.program.program import Program
    from hwasp.translate.translation import Translation


class SituationReached(Exception):
    """Ends the search."""


class Situation(Heuristic):
    """Stands between the reasoner and the driver, and makes the given atoms its choices."""

    tentative_count = firm_count = 0

    def __init__(
        self, given: Iterable[object], driver: LoadedDriver | None, asks_for_choice: bool = False
    ) -> None:
        self.given = [given] if isinstance(given, str) else list(given)
        self.driver = driver
        self.asks_for_choice = asks_for_choice
        self.asked = False
        self.transcript: Transcript = []

    def prepare(self, program: "Program") -> list[int]:
        self.atoms = Atoms(program)
        self.literals = list(map(self.look_up, self.given))
        return [*map(abs, self.literals), *(self.driver.prepare(program) if self.driver else ())]

    def look_up(self, atom: object) -> int:
        try:
            lit = self.atoms.literal(atom)
        except Misuse as error:
            raise UsageError(f"{atom} is unknown: {error}") from None
        if lit is None:
            names = (str(self.name(known)) for known in self.atoms._looked_up)
            raise UsageError(f"the program has no atom {atom}{suggestion(str(atom), names)}")
        return lit

    def attach(
        self, solver: "Solver", translation: "Translation", guard: int, costs: Optimisation | None
    ) -> None:
        self.optimisation = costs
        self.solver = solver
        self.assignment = Assignment(solver, LiteralMap(translation, None))
        if self.driver:
            self.driver.attach(solver, translation, guard, costs)
            self.driver.host.reply.transcript = self.transcript
        solver.steer(self)

    def choose(self) -> int:
        heuristic = self.driver.heuristic if self.driver else None
        if heuristic:
            heuristic.settle()
        if self.assignment.first_false(self.literals):
            raise SituationReached
        if lit := self.assignment.first_free(self.literals):
            return self.assignment._literals.inward(lit)
        return self.arrive()

    def arrive(self) -> int:
        """All the given atoms hold."""
        heuristic = self.driver.heuristic if self.driver else None
        if heuristic and self.asks_for_choice:
            self.transcript.clear()
            self.asked = True
            heuristic.choose()
        raise SituationReached

    def on_answer(self) -> None:
        raise SituationReached

    def get_neighbourhood(self) -> None:
        """A situation has no rounds."""

    def on_neighbourhood(self, improved: bool, exhausted: bool) -> None:
        """A situation has no rounds."""

    def vindicate(self, holds: object) -> bool:
        return False

    def retire(self) -> None:
        """The search ends before any tentative clause can be withdrawn."""

    def insist_on_consistency(self) -> None:
        """As far as propagation tells: in a real search, too, a driver meets hopeless states."""
        if self.asked:
            return
        if self.solver.inconsistent:
            raise UsageError("the program has no answer, whichever atoms are true")
        if lit := self.assignment.first_false(self.literals):
            level = self.assignment.level_of(lit) or 0
            decided = map(self.solver.trail.decision, range(1, self.solver.trail.level + 1))
            given = {self.assignment._literals.inward(each): each for each in self.literals}
            causes = [str(self.name(given[each])) for each in decided if each in given][:level]
            company = f"together with {', '.join(causes)}" if causes else "in any answer"
            raise UsageError(f"{self.name(lit)} cannot hold {company}")

    def name(self, lit: int) -> str | int:
        """A literal with no name stays a number."""
        return self.atoms.name(lit) or lit


class RoundSituation(Situation):
    """Completes the given atoms to an answer, and asks for a neighbourhood of it."""

    def arrive(self) -> int:
        return DEFAULT_CHOICE

    def on_answer(self) -> None:
        optimisation, values = self.optimisation, self.solver.trail.values
        if self.driver and optimisation and not self.assignment.first_false(self.literals):
            optimisation.upper_bound = optimisation.costs()
            optimisation.answer.grow(len(values), 0)
            for lit in range(len(values)):
                optimisation.answer[lit] = values[lit]
            optimisation.note_answer()
            self.driver.on_answer()
            self.transcript.clear()
            self.asked = True
            self.driver.get_neighbourhood()
        raise SituationReached
