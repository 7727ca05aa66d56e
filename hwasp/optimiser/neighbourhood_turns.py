"""Large neighbourhood search: each round keeps most of the best answer, and searches the rest.

Each kind of neighbourhood frees a share of its own, which grows when a round is refuted and shrinks
when it runs out of conflicts. Some rounds also take an answer that is only as good, but different:
costs are often flat around the best answer, and the way down starts elsewhere on the plateau.

A driver gets every round that it wants, until it names a kind. Then its kinds compete with ours. It
is asked when one of them is due, and again while it offers one that is not.
"""

from collections import Counter
from collections.abc import Generator, Iterator
from functools import cached_property

from hwasp.core.budget import ENDLESS
from hwasp.core.constants import NO_LITERAL, PAUSED
from hwasp.optimiser.attempts import SIGNS, Attempts
from hwasp.optimiser.neighbourhood_kinds import NeighbourhoodKinds
from hwasp.optimiser.shares import LEAST_SHARE, Clocks, Shares
from hwasp.program.program import Program
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

FIRST_SHARE = 0.1  # a round that is too small costs little, and one too large its whole budget
LARGEST_SHARE = 0.95
LEAST_GROWTH = 1.04  # of a share in one round; the first rounds change it by more
LEAST_SHRINKING = 0.4
# From 50 to 200 do equally well, and 700 worse. Each STALL_ROUNDS without a gain add as many again.
ROUND_CONFLICTS = 100
STALL_ROUNDS = 200
PATIENT_ROUNDS = 10  # without a gain; from then on, every other round goes sideways
ROUND_MEMORY = 0.95  # gains are rare, so a kind is judged on some twenty rounds
LOWER_RANKS_SHARE = 0.25  # they matter only if the open rank has its optimum already
PAYING_RANK_FACTOR = 4
ROUND_OVERHEAD = 2000  # the interpreted part of a round, in the solver's steps; less in tiny turns
DRIVER = "driver"
MOST_REQUESTS = 16  # in one round: a draw among four kinds then misses a given one in 1% of them


class NeighbourhoodTurns:
    def __init__(self, attempts: Attempts, program: Program, translation: Translation) -> None:
        self.attempts = attempts
        self.standing = attempts.standing
        self.search = attempts.search
        self.solver = attempts.solver
        self.program = program
        self.translation = translation
        self.kind_shares = Shares[str](ROUND_MEMORY)
        self.sign_shares = Shares[str](ROUND_MEMORY)
        self.rank_clocks = Clocks[int]()
        self.sizes: dict[tuple[str, int], float] = {}  # by kind and rank: the share that is freed
        self.rounds: Counter[tuple[str, int]] = Counter()
        self.drivers_kinds: dict[str, None] = {}  # those that compete
        self.is_driven = False  # the last round was a driver's
        self.idle_rounds = 0  # since the last better answer

    @cached_property
    def kinds(self) -> NeighbourhoodKinds:
        return NeighbourhoodKinds(self.attempts, self.program, self.translation)

    def take(self, effort: int) -> Iterator[str]:
        end = self.solver.effort() + effort
        while self.standing.is_open and self.solver.effort() < end:
            yield from self._round(effort)

    def _round(self, effort: int) -> Iterator[str]:
        standing, solver, driver = self.standing, self.solver, self.search.driver
        start, conflicts, before = solver.effort(), solver.conflicts, standing.best
        assert before is not None
        solver.charge(min(ROUND_OVERHEAD, effort // 100 + 1))
        self.search.assume([])
        self.attempts.guide(self.sign_shares.choose(SIGNS))
        request, missed = self._ask_driver()
        self.is_driven = request is not None
        if request is None:
            ranks = range(standing.rank, len(before))
            rank = self.rank_clocks.choose(r for r in ranks if before[r] > standing.lower[r])
            kind = self.kind_shares.choose(self.kinds.by_name)
            exhausted = yield from self._own_round(kind, rank, effort)
        else:
            kind, rank = request[2], standing.rank
            exhausted = yield from self._drivers_round(*request)
        assert standing.best is not None
        spent, improved = solver.effort() - start, standing.best != before
        self.idle_rounds = 0 if improved else self.idle_rounds + 1
        gain = max(before[rank] - standing.best[rank], improved)
        self.sign_shares.record(self.attempts.signs, spent, gain)
        for absent in missed:
            self.kind_shares.charge(absent, spent, LEAST_SHARE)
        if request is None or self.drivers_kinds:
            self.kind_shares.record(kind, spent, gain)
        if request is None:
            share = 1 if rank == standing.rank else LOWER_RANKS_SHARE
            self.rank_clocks.charge(rank, spent, share * (PAYING_RANK_FACTOR if improved else 1))
        elif driver:
            driver.on_neighbourhood(improved, exhausted)
        standing.note(
            "round",
            kind=kind,
            steps=spent,
            conflicts=solver.conflicts - conflicts,
            improved=improved,
            exhausted=exhausted,
        )

    def _ask_driver(self) -> tuple[tuple[IntVec, int | None, str] | None, list[str]]:
        """Its round, or else those of its kinds that were due and that it did not offer."""
        driver, kinds, shares = self.search.driver, self.drivers_kinds, self.kind_shares
        due = shares.ahead_of(kinds, self.kinds.by_name) if kinds else [DRIVER]
        for _ in range(MOST_REQUESTS if due else 0):
            if not (offer := driver.get_neighbourhood() if driver else None):
                break
            kept, conflicts, name = offer
            kind = f"{DRIVER}: {name}" if name else DRIVER
            if kind in due or kind not in kinds:
                if name or kinds:
                    kinds[kind] = None
                    shares.choose([kind, *self.kinds.by_name, *kinds])
                return (kept, conflicts, kind), []
        return None, due if kinds else []

    def _goes_sideways(self) -> bool:
        is_stalled = self.idle_rounds > PATIENT_ROUNDS
        return is_stalled and self.attempts.neighbourhood.draw(2) == 0

    def _conflicts(self) -> int:
        return int(ROUND_CONFLICTS * (1 + self.idle_rounds / STALL_ROUNDS))

    def _own_round(self, kind: str, rank: int, effort: int) -> Generator[str, None, bool]:
        drawn = self.attempts.neighbourhood
        share = self.sizes.get((kind, rank), FIRST_SHARE)
        self.kinds.by_name[kind](share, rank)
        if not len(drawn.candidates) and len(self.kinds.by_name) > 1:
            del self.kinds.by_name[kind]  # this program gives it nothing to keep
        changed = drawn.any_freed() if self._goes_sideways() else NO_LITERAL
        if changed != NO_LITERAL:
            self.solver.sealed.push(changed ^ 1)
        drawn.push_kept(self.solver.sealed)
        step = self.standing.units[rank] if changed == NO_LITERAL else 0
        budget, start = self._conflicts(), self.solver.conflicts
        result, _ = yield from self.attempts.seek(kind, rank, step, budget, effort)
        if changed == NO_LITERAL or result == PAUSED:
            self.rounds[kind, rank] += 1
            growth = max(LEAST_GROWTH, 1 + 1 / (1 + self.rounds[kind, rank]))
            if result == PAUSED:  # one that ran out of time instead is far too large
                used = (self.solver.conflicts - start) / budget
                growth = max(LEAST_SHRINKING, min(1 / growth, used))
            share *= growth
            least = 1 / max(len(drawn.candidates), 2)
            self.sizes[kind, rank] = min(max(share, least), LARGEST_SHARE)
        return result != PAUSED

    def _drivers_round(
        self, kept: IntVec, conflicts: int | None, kind: str
    ) -> Generator[str, None, bool]:
        """Returns whether no better answer keeps these literals, which takes each rank in turn."""
        standing = self.standing
        conflicts = self._conflicts() if conflicts is None else conflicts
        for rank in range(standing.rank, len(standing.lower)):
            unit = standing.units[rank]
            step = 0 if rank + 1 == len(standing.lower) and self._goes_sideways() else unit
            while standing.is_open:
                self.solver.sealed.assign(kept)
                result, last = yield from self.attempts.seek(kind, rank, step, conflicts, ENDLESS)
                if result == PAUSED:
                    return False
                if last <= unit:
                    break
                step = unit
        return True
