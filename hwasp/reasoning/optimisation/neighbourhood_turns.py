"""Large neighbourhood search: each round keeps most of the best answer, and searches the rest.

Each kind of neighbourhood frees a share of its own, which grows when a round is refuted and shrinks
when it runs out of conflicts. Some rounds also take an answer that is only as good, but different:
costs are often flat around the best answer, and the way down starts elsewhere on the plateau.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property

from hwasp.core.constants import NO_LITERAL, PAUSED
from hwasp.program.program import Program
from hwasp.reasoning.optimisation.attempts import Attempts
from hwasp.reasoning.optimisation.links import Links, guessed_atoms
from hwasp.reasoning.optimisation.named_groups import NamedGroups
from hwasp.reasoning.optimisation.shares import Shares
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

FIRST_SHARE = 0.15
LARGEST_SHARE = 0.95
LEAST_GROWTH = 1.04  # of a share in one round; the first rounds change it by more
ROUND_CONFLICTS = 200
STALL_ROUNDS = 200
PATIENT_ROUNDS = 10
SIDEWAYS_PERCENT = 50
CHEAP_PERCENT = 50
GUIDED_PERCENT = 100
KIND_REWARD = 20
MAX_PLACES = 12  # a multiple of the usual arities, so that each place is drawn as often


class NeighbourhoodTurns:
    def __init__(self, attempts: Attempts, program: Program, translation: Translation) -> None:
        self.attempts = attempts
        self.standing = attempts.standing
        self.solver = attempts.solver
        self.hood = attempts.neighbourhood
        self.program = program
        self.translation = translation
        atoms = guessed_atoms(program, self.solver.pulse)
        self.guessed = self._searchable(atoms)
        self.groups = NamedGroups(program, translation, atoms)
        self.groups_adoption = 0
        self.kinds: dict[str, Callable[[float, int], None]] = {
            "constants": self._constants,
            "linked": self._linked,
            "random": self._random,
            "arguments": self._arguments,
            "window": self._window,
            "region": self._region,
            "unpaid": self._unpaid,
        }
        self.kind_shares = Shares[str](reward=KIND_REWARD, memory=0.9)
        self.rank_shares = Shares[int](reward=4, memory=0.8)
        self.sizes: dict[tuple[str, int], float] = {}  # by kind and rank: the share that is freed
        self.rounds: Counter[tuple[str, int]] = Counter()
        self.idle_rounds = 0  # since the last better answer

    def _searchable(self, guessed: IntVec) -> IntVec:
        """Guesses may hide in negation or be eliminated, and then every atom counts as one."""
        eliminated = self.translation.eliminated
        literals = [lit for lit in self.translation.literals(guessed) if not eliminated[lit >> 1]]
        if 4 * len(literals) > len(guessed):
            return IntVec(literals)
        return self.translation.atom_literals

    @cached_property
    def links(self) -> Links:
        return Links(self.program, self.translation, self.solver)

    def take(self, effort: int) -> Iterator[str]:
        standing, solver = self.standing, self.solver
        end = solver.effort() + effort
        while standing.is_open and solver.effort() < end:
            assert standing.best is not None
            ranks = range(standing.rank, len(standing.best))
            rank = self.rank_shares.choose(r for r in ranks if standing.best[r] > standing.lower[r])
            kind = self.kind_shares.choose(self.kinds)
            start, before = solver.effort(), standing.best
            yield from self._round(kind, rank)
            spent, improved = solver.effort() - start, standing.best != before
            self.idle_rounds = 0 if improved else self.idle_rounds + 1
            self.kind_shares.record(kind, spent, improved)
            weight = 4 if rank == standing.rank else 1
            self.rank_shares.record(rank, spent, improved * weight / 4, weight / 4)

    def _round(self, kind: str, rank: int) -> Iterator[str]:
        hood, attempts, search = self.hood, self.attempts, self.standing.search
        search.assume([])
        share = self.sizes.get((kind, rank), FIRST_SHARE)
        self.kinds[kind](share, rank)
        self.solver.side_ticks += 2000
        if not len(hood.candidates) and kind not in ("linked", "random"):
            self.solver.side_ticks += 10000
            return
        changed = NO_LITERAL
        if self.idle_rounds > PATIENT_ROUNDS and hood.draw(100) < SIDEWAYS_PERCENT:
            changed = hood.any_freed()
        if changed != NO_LITERAL:
            self.solver.assumptions.push(changed ^ 1)
        hood.push_kept(self.solver.assumptions)
        attempts.guide(cheap=hood.draw(100) < CHEAP_PERCENT)
        self.solver.phases.guided = hood.draw(100) < GUIDED_PERCENT
        step = self.standing.units[rank] if changed == NO_LITERAL else 0
        conflicts = int(ROUND_CONFLICTS * (1 + self.idle_rounds / STALL_ROUNDS))
        result, _ = yield from attempts.seek(kind, rank, step, conflicts)
        if changed == NO_LITERAL or result == PAUSED:
            self.rounds[kind, rank] += 1
            growth = max(LEAST_GROWTH, 1 + 1 / (1 + self.rounds[kind, rank]))
            share = share / growth if result == PAUSED else share * growth
            self.sizes[kind, rank] = min(share, LARGEST_SHARE)

    def _random(self, share: float, rank: int) -> None:
        self.hood.start_with_true(self.guessed)
        self.hood.ask_for(share)
        self.hood.free_at_random()

    def _window(self, share: float, rank: int) -> None:
        self.hood.start_with_true(self.guessed)
        self.hood.ask_for(share)
        self.hood.free_windows()

    def _linked(self, share: float, rank: int) -> None:
        self.hood.start_with_true(self.guessed)
        self.hood.ask_for(share)
        self.hood.free_linked(self.links, self.standing.bound, rank)

    def _region(self, share: float, rank: int) -> None:
        self.hood.start_with_values(self.guessed)
        self.hood.ask_for(share)
        self.hood.free_linked(self.links, self.standing.bound, rank)

    def _unpaid(self, share: float, rank: int) -> None:
        self.hood.start_with_unpaid(self.standing.bound, rank)
        self.hood.ask_for(share)
        self.hood.free_linked(self.links, self.standing.bound, rank)

    def _constants(self, share: float, rank: int, place: int = -1) -> None:
        groups = self.groups
        if self.groups_adoption != self.attempts.adoptions:
            self.groups_adoption = self.attempts.adoptions
            groups.learn(self.hood.answer)
        self.hood.start_with_true(groups.literals if groups.numbers else IntVec())
        self.hood.ask_for(share)
        self.hood.free_groups(groups.groups_of, groups.members_of, place)

    def _arguments(self, share: float, rank: int) -> None:
        self._constants(share, rank, self.hood.draw(MAX_PLACES))
