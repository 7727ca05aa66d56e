"""Optimisation from below: cores raise the lower bound, heavy charges first."""

from collections.abc import Iterator

from hwasp.core.constants import ASSUMPTION_FAILED, SATISFIED
from hwasp.optimiser.attempts import Attempts
from hwasp.optimiser.charges import Charges
from hwasp.optimiser.core_finder import CoreFinder
from hwasp.optimiser.schedule import CORES
from hwasp.propagators.cost_bound import LARGEST_COST

# Looking for exclusive terms may take as long as a few turns, since it is done once.
PROBING_TURNS = 3
# The heavy charges alone may pose a far harder problem than all together. So lighter ones join
# after a few turns in a row that raise the bound by less than this share of the gap.
LEAST_GAIN = 0.03
PATIENT_TURNS = 2


class CoreTurns:
    """Serves one rank."""

    def __init__(self, attempts: Attempts, is_alone: bool) -> None:
        self.attempts = attempts
        self.standing = standing = attempts.standing
        self.search = search = standing.search
        self.is_alone = is_alone
        self.charges = Charges(search.solver, standing.bound, standing.rank, standing.condition)
        self.finder = CoreFinder(search.solver, self.charges, search.base, search.mode)
        self.threshold = 0  # the least charge that is assumed
        self.slow_turns = 0
        self.met_guard = False

    @property
    def lower(self) -> int:
        """The bound that these turns have shown."""
        return int(self.charges.lower)

    @property
    def is_blocked(self) -> bool:
        """A core under tentative clauses proves nothing, and other turns may still use them."""
        return self.met_guard and self.search.tentative

    def take(self, effort: int) -> Iterator[str]:
        search, standing, charges = self.search, self.standing, self.charges
        known_cores, known_lower = charges.core_count, charges.lower
        search.assume([])
        if not self.threshold:
            search.solver.backtrack(0)
            bounds = charges.charge_exclusions(PROBING_TURNS * effort)
            for bound in bounds if self.is_alone else ():  # who asks for cores hears of each
                standing.raise_lower(standing.rank, bound)
            self.threshold = charges.heaviest_below(LARGEST_COST) // 2 + 1
        search.solver.phases.unguide()
        end = search.solver.effort() + effort
        standing.raise_lower(standing.rank, charges.lower)
        while standing.is_open and search.solver.effort() < end and not self.is_blocked:
            budget = search.budget(end - search.solver.effort())
            result = self.attempts.judge(self.finder.find(self.threshold, budget))
            if result == SATISFIED:
                self.slow_turns = -1
                yield from self.attempts.take_answer(CORES)
                if not self.finder.relax():
                    self._lower_threshold()
            elif result != ASSUMPTION_FAILED:
                break
            elif self.finder.blamed_level:
                self._meet_base()
            standing.raise_lower(standing.rank, charges.lower)
        if standing.is_open:
            self._finish(charges.core_count > known_cores)
            self._judge_pace(charges.lower - known_lower)

    def _judge_pace(self, gain: int) -> None:
        standing = self.standing
        scale = standing.gap or self.lower - standing.bound.offsets[standing.rank]
        self.slow_turns = 0 if gain > LEAST_GAIN * scale else self.slow_turns + 1
        if self.slow_turns >= PATIENT_TURNS:
            self.slow_turns = 0
            self.threshold //= 2
            self._lower_threshold()

    def _lower_threshold(self) -> None:
        lighter = self.charges.heaviest_below(self.threshold)
        self.threshold = max(1, min(lighter, self.threshold // 2))

    def _meet_base(self) -> None:
        if self.search.tentative and not self.is_alone:
            self.met_guard = True
        else:
            self.attempts.meet_refutation()

    def _finish(self, has_progressed: bool) -> None:
        """Hands what the cores have shown to the other turns, and hardens the heavy charges."""
        self.finder.relax()
        self.standing.raise_lower(self.standing.rank, self.charges.lower)
        if has_progressed:
            self.search.solver.backtrack(0)
            self.charges.write(self.standing.rewritten)
            self.standing.apply_ceiling()

    def close(self) -> None:
        """The rank's optimum is known. What that rules out stays ruled out."""
        assert self.standing.best is not None
        self.search.assume([])
        self.search.solver.backtrack(0)
        self.charges.relax()
        self.charges.forbid_above(self.standing.best[self.standing.rank] - self.charges.lower)
