"""The solver's own kinds of neighbourhood. None suits every problem, so rounds try them all."""

from collections.abc import Callable
from functools import cached_property

from hwasp.optimiser.attempts import Attempts
from hwasp.optimiser.links import Links, guessed_atoms
from hwasp.optimiser.named_groups import NamedGroups
from hwasp.program.program import Program
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

PLACES = 12  # a multiple of the usual arities, so that each argument is drawn as often
LEAST_SURVIVORS = 0.25  # of the guessed atoms; with fewer, those left do not pin an answer down


class NeighbourhoodKinds:
    """Each draws into the attempts' `Neighbourhood`, freeing a share for the sake of a rank."""

    def __init__(self, attempts: Attempts, program: Program, translation: Translation) -> None:
        self.attempts = attempts
        self.drawn = attempts.neighbourhood
        self.objective = attempts.standing.bound
        self.program = program
        self.translation = translation
        atoms = guessed_atoms(program, attempts.solver.pulse)
        self.guessed = self._searchable(atoms)
        self.groups = NamedGroups(program, translation, atoms)
        self.read_adoption = 0
        kinds: dict[str, Callable[[float, int], None]] = {
            "region": self._region,
            "linked": self._linked,
            "constants": self._constants,
            "random": self._random,
            "arguments": self._arguments,
            "window": self._window,
            "unpaid": self._unpaid,
        }
        if integers := attempts.standing.objective.integers:
            from hwasp.optimiser.integer_kinds import IntegerKinds

            kinds = IntegerKinds(attempts, integers).by_name() | kinds
        listed, first = list(kinds.items()), attempts.seed % len(kinds)
        self.by_name = dict(listed[first:] + listed[:first])  # so that racers begin differently

    def _searchable(self, guessed: IntVec) -> IntVec:
        """Guesses may hide in negation or be eliminated, and then every atom counts as one."""
        eliminated = self.translation.eliminated
        literals = [lit for lit in self.translation.literals(guessed) if not eliminated[lit >> 1]]
        if len(literals) > LEAST_SURVIVORS * len(guessed):
            return IntVec(literals)
        return self.translation.atom_literals

    @cached_property
    def links(self) -> Links:
        return Links(self.program, self.translation, self.attempts.solver)

    def _random(self, share: float, rank: int) -> None:
        self.drawn.start_with_true(self.guessed)
        self.drawn.ask_for(share)
        self.drawn.free_at_random()

    def _window(self, share: float, rank: int) -> None:
        self.drawn.start_with_true(self.guessed)
        self.drawn.ask_for(share)
        self.drawn.free_windows()

    def _linked(self, share: float, rank: int) -> None:
        self.drawn.start_with_true(self.guessed)
        self._free_linked(share, rank)

    def _region(self, share: float, rank: int) -> None:
        """Keeps false guesses too, which makes a round cheap where nothing else rules them out."""
        self.drawn.start_with_values(self.guessed)
        self._free_linked(share, rank)

    def _unpaid(self, share: float, rank: int) -> None:
        """Keeps no guess at all, but only that most of what is not paid stays so."""
        self.drawn.start_with_unpaid(self.objective, rank)
        self._free_linked(share, rank)

    def _free_linked(self, share: float, rank: int) -> None:
        self.drawn.ask_for(share)
        self.drawn.free_linked(self.links, self.objective, rank)

    def _constants(self, share: float, rank: int, place: int = -1) -> None:
        groups = self.groups
        if self.read_adoption != self.attempts.adoptions:
            self.read_adoption = self.attempts.adoptions
            groups.learn(self.drawn.answer)
        self.drawn.start_with_true(groups.literals if groups.numbers else IntVec())
        self.drawn.ask_for(share)
        self.drawn.free_groups(groups.groups_of, groups.members_of, place)

    def _arguments(self, share: float, rank: int) -> None:
        """Constants in one place, such as a few whole days."""
        self._constants(share, rank, self.drawn.draw(PLACES))
