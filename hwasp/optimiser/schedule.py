"""Which kind of turn comes next, and for how long.

Turns are measured in the solver's steps and grow with the run, so a run repeats, and a search that
needs one long turn gets it in the end. A kind's share rises with how fast it closes the gap.
"""

from collections.abc import Callable

from hwasp.optimiser.shares import Clocks

COMPLETE, CORES, NEIGHBOURHOODS, FRESH = "complete search", "cores", "neighbourhoods", "fresh start"
RELAXATION = "relaxation"
# The shares of kinds that do not pay. Complete search is the likeliest to find a first answer.
SHARES = {COMPLETE: 1.0, CORES: 0.7, NEIGHBOURHOODS: 5.0, FRESH: 1.0}
FIRST_ANSWER_SHARE = 3.0
# Late gains are rare but decide a run that ends without a proof. So neighbourhoods keep their share
# until the run is twice as old as its best answer, and then yield to the proof, down to this part.
LEAST_TRUST = 0.15
# What a probe learns under its tight bound is of no use to the proof, unlike a core.
PROBES_SHARE = 0.15
DRIVEN_FACTOR = 3  # a user who has written neighbourhoods knows the problem, and wants them tried
PROVERS_PART = 0.03  # of every share but the cores', in a racer that leaves the rest to another
REWARD = 6.0  # added to the share of a kind that is paid in full
IMPROVEMENT_PAY = 0.2  # for any better answer, since one on a lower rank leaves the gap as it is
FREE_TURN_GAIN = 1 / 3  # of the gap; there can only be a few such turns, and each earns the next
PAY_MEMORY = 0.6  # pay comes in bursts, so a turn keeps this much of that before it
# A turn lasts this share of the run so far, and long enough to assign every variable a few times.
TURN_SHARE = 0.04
DESCENTS_PER_TURN = 10
LONGEST_FIRST_TURN = 50  # times the shortest
SMALL_PROBLEM = 500  # atoms
OPENING_TURNS = 5  # about a hundredth of a second


class Schedule:
    def __init__(self, first_turn: int, variable_count: int, proving: bool = False) -> None:
        descents = min(DESCENTS_PER_TURN * variable_count, LONGEST_FIRST_TURN * first_turn)
        self.least_lengths = dict.fromkeys([*SHARES, RELAXATION], max(first_turn, descents))
        self.clocks = Clocks[str]()
        self.pay: dict[str, float] = {}
        self.age = 0
        self.age_of_best = self.age_of_rounds_gain = 0
        self.is_driven = False
        self.is_probing = False  # the open rank has probes in the place of cores
        self.proving = proving
        self.relaxation_share: Callable[[], float] = float  # whoever takes its turns knows
        self.opening = OPENING_TURNS * first_turn

    def is_opening(self, atom_count: int) -> bool:
        """Complete search settles most small problems before another kind would be set up."""
        return self.age < self.opening and atom_count <= SMALL_PROBLEM and not self.proving

    def length(self, kind: str) -> int:
        return max(self.least_lengths[kind], int(TURN_SHARE * self.age))

    def lengthen(self, kind: str) -> None:
        self.least_lengths[kind] = min(2 * self.length(kind), self.least_lengths[kind] + self.age)

    def _trust(self) -> float:
        """With integers, rounds gain early if they do at all, and a proof is often within reach."""
        if self.is_probing:
            return max(LEAST_TRUST, min(1, 2 * self.age_of_rounds_gain / self.age)) ** 2
        return max(LEAST_TRUST, min(1, 2 * self.age_of_best / self.age))

    def record(self, kind: str, effort: int, improved: bool, closed: float | None) -> None:
        """`closed` is the share of the gap that the turn closed, if there was one.

        Full pay is for a pace that would close the gap before the run is twice as old.
        """
        effort = max(effort, 1)
        self.age += effort
        if self.is_probing and kind == CORES and not improved and (closed or 0) < FREE_TURN_GAIN:
            self.clocks.charge(kind, effort, PROBES_SHARE * (PROVERS_PART if self.proving else 1))
            return
        if improved:
            self.age_of_best = self.age
        share = self.relaxation_share() if kind == RELAXATION else SHARES[kind]
        if closed is None and kind == COMPLETE:
            share = FIRST_ANSWER_SHARE
        if kind == NEIGHBOURHOODS:
            if improved or not self.age_of_rounds_gain:
                self.age_of_rounds_gain = self.age
            share *= self._trust()
            share *= DRIVEN_FACTOR if self.is_driven else 1
        pay = max(min(1, (closed or 0) * self.age / effort), improved * IMPROVEMENT_PAY)
        self.pay[kind] = PAY_MEMORY * self.pay.get(kind, pay) + (1 - PAY_MEMORY) * pay
        if (closed or 0) < FREE_TURN_GAIN:
            share += REWARD * self.pay[kind]
            if self.proving and kind not in (CORES, RELAXATION):
                share *= PROVERS_PART
            self.clocks.charge(kind, effort, share)
