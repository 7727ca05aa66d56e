"""Short searches for a first answer, each from random activities.

Activities can hold a search for long in a corner without answers, such as a sum that no choice can
reach. Every other kind of turn that pays needs an answer to start from, so luck is worth a share.
"""

from collections.abc import Iterator
from functools import cached_property

from hwasp.core.constants import ASSUMPTION_FAILED, PAUSED, SATISFIED
from hwasp.core.habits import scatter
from hwasp.optimiser.attempts import OWN, Attempts
from hwasp.optimiser.links import guessed_atoms
from hwasp.optimiser.schedule import FRESH
from hwasp.program.program import Program
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

START_CONFLICTS = 300  # a lucky start needs few, and an unlucky one will not recover


class FreshTurns:
    def __init__(self, attempts: Attempts, program: Program, translation: Translation) -> None:
        self.attempts = attempts
        self.program = program
        self.translation = translation
        self.starts = 0

    @cached_property
    def guessed(self) -> IntVec:
        return self.translation.literals(guessed_atoms(self.program, self.attempts.solver.pulse))

    def take(self, effort: int) -> Iterator[str]:
        attempts, solver = self.attempts, self.attempts.solver
        end = solver.effort() + effort
        result = PAUSED
        while result == PAUSED and solver.effort() < end:
            self.starts += 1
            attempts.search.assume([])
            solver.backtrack(0)
            attempts.guide(OWN)
            # In turn with the guesses first or not, and with random signs or the default ones.
            first = self.guessed if self.starts & 1 else IntVec()
            scatter(solver, first, self.starts % 4 > 1, attempts.neighbourhood.draw(2**31))
            result = attempts.run(end - solver.effort(), START_CONFLICTS)
        if result == SATISFIED:
            yield from attempts.take_answer(FRESH)
        elif result == ASSUMPTION_FAILED:
            attempts.meet_refutation()
