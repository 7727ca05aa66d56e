"""Whether assumptions can hold together, and if not, a subset-minimal core of them.

The core shrinks by leaving some out. If the rest fails too, only those that the failure rests on
stay, and twice as many are left out next. If the rest has an answer that breaks just one, that one
is in every smaller core, and is fixed for the rest of the search. Where no minimal core is wanted,
the assumptions are the base of the search, and `blame` names those that its refutation rests on.
"""

from contextlib import suppress

from hwasp.core.constants import ASSUMPTION_FAILED, DISCOUNTING
from hwasp.reasoning.findings import Core
from hwasp.reasoning.search import LimitReached, Search
from hwasp.vectors import IntVec

# Fixing a literal undoes all assumptions, so a long core's are fixed in batches of about its root.
SHORT_CORE = 100


class CoreSearch:
    def __init__(self, search: Search, literals: IntVec, are_switches: bool) -> None:
        self._search = search
        self._are_switches = are_switches
        # Of equivalent assumptions, the first speaks for all.
        self._places: dict[int, int] = {}
        for place, lit in enumerate(literals):
            self._places.setdefault(lit, place)
        self._needed: list[int] = []
        self._unfixed: list[int] = []  # needed, and assumed after the open ones
        self._open = list(self._places)
        self._stacked = 0  # how many of the open ones the solver still assumes
        self._members: list[int] | None = None  # assigned at once, since other threads read it

    def core(self) -> Core | None:
        """The smallest so far; None unless the assumptions are known to fail."""
        if (members := self._members) is None:
            return None
        places = tuple(sorted(map(self._places.__getitem__, members)))
        return Core(places, is_minimal=len(members) == len(self._needed))

    def settle(self) -> IntVec | None:
        """Fixes the assumptions and returns the choices of an answer, or else finds the core."""
        search, solver = self._search, self._search.solver
        search.switch_mode(on=DISCOUNTING)
        if not self._holds(len(self._open)):
            self._shrink()
            return None
        search.switch_mode(off=DISCOUNTING)
        levels = range(len(solver.assumptions) + 1, solver.trail.level + 1)
        choices = IntVec(map(solver.trail.decision, levels))
        self._fix(self._open)
        return choices

    def blame(self, scope_is_all: bool) -> None:
        """After a search that had the assumptions in its base, and that found no answer."""
        search, solver, trail = self._search, self._search.solver, self._search.solver.trail
        self._members = self._open  # a core already, in case of an interruption
        if not solver.inconsistent:
            search.assume([])
            level = trail.level
            has_failed = level < search.base and trail.values[solver.assumptions[level]] < 0
            with suppress(LimitReached):
                if has_failed or search.run() == ASSUMPTION_FAILED:
                    blamed = search.blamed_assumptions()
                    # The optimiser and symmetry let the scope stand for all assumptions.
                    if not ((scope_is_all and search.scope in blamed) or search.guard in blamed):
                        self._members = [lit for lit in self._open if lit in blamed]
        if solver.inconsistent:
            self._members = []

    def _shrink(self) -> None:
        search, values = self._search, self._search.solver.trail.values
        count = 1
        while self._open:
            left_out = self._open[-count:]
            size = len(self._open) - len(left_out)
            if self._are_switches:
                for lit in left_out:
                    search.solver.phases.prefer(lit)
            if not self._holds(size):
                count *= 2
                continue
            broken = [lit for lit in left_out if values[lit] < 0] or left_out
            self._open[size:] = sorted(set(left_out).difference(broken))
            if len(broken) == 1:
                self._needed += broken
                self._unfixed += broken
                if len(self._unfixed) ** 2 + SHORT_CORE > size:
                    self._fix([])
            else:
                self._open += broken
            count = max(1, len(broken) // 2)

    def _fix(self, others: list[int]) -> None:
        self._search.assume([])
        for lit in (*self._unfixed, *others):
            self._search.fix_in_scope(lit)
        self._unfixed, self._stacked = [], 0

    def _holds(self, size: int) -> bool:
        """Of the first so many open ones. If not, those that are to blame become the open ones."""
        search, solver = self._search, self._search.solver
        stacked = min(self._stacked, size)
        search.assume(self._open[stacked:size] + self._unfixed, kept=stacked)
        self._stacked = size
        if search.find():
            return True
        self._stacked = 0
        blamed = set() if solver.inconsistent else search.blamed_assumptions()
        given_up = [lit for lit in self._open if lit not in blamed]
        self._open = [lit for lit in self._open if lit in blamed]
        self._members = self._needed + self._open
        if self._are_switches and self._open:
            self._fix([lit ^ 1 for lit in given_up])
        return False
