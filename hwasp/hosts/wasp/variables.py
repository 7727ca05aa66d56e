"""Variables as WASP numbers them, and their values as its scripts hear of them.

Variable 1 is always false. The named atoms follow without gaps, because scripts index lists with
them, and then, for a script that looks at clauses, the solver's own variables.
"""

from collections.abc import Iterable

from hwasp.driving.assignment import Assignment
from hwasp.driving.changes import Changes
from hwasp.hosts.wasp.library.wasp import UNDEFINED
from hwasp.hosts.wasp.script import Script, breach, first_defined

FALSE = 1


class Variables:
    assignment: Assignment  # set when the search starts

    def __init__(self, script: Script) -> None:
        self.script = script
        self.count = FALSE
        self.ours: dict[int, int] = {}  # from the script's literals, of both signs
        self.theirs: dict[int, int] = {}
        self.trail = [-FALSE]
        self.fixed: set[int] = set()
        self.changes: Changes | None = None

    def add(self, literals: Iterable[int]) -> None:
        for lit in literals:
            if lit not in self.theirs:
                self.count += 1
                self.ours[self.count], self.ours[-self.count] = lit, -lit
                self.theirs[lit], self.theirs[-lit] = self.count, -self.count

    def checked(self, name: str, literals: list[int]) -> list[int]:
        for lit in literals:
            if not 0 < abs(lit) <= self.count:
                raise breach(self.script, name, f"variable {abs(lit)} does not exist")
        return literals

    def outward(self, literals: Iterable[int]) -> list[int]:
        return [self.theirs[lit] for lit in literals if lit in self.theirs]

    def inward(self, clause: Iterable[int]) -> list[int] | None:
        """None if the clause always holds."""
        literals = [lit for lit in clause if lit != FALSE]
        return None if -FALSE in literals else [self.ours[lit] for lit in literals]

    def is_true(self, lit: int) -> bool:
        return lit == -FALSE or (lit != FALSE and self.assignment.is_true(self.ours[lit]))

    def is_free(self, lit: int) -> bool:
        return abs(lit) != FALSE and self.assignment.is_free(self.ours[lit])

    def true_literals(self) -> list[int]:
        """In the order of their variables."""
        return [-FALSE, *map(self.theirs.__getitem__, self.assignment.true(self.theirs))]

    def level(self) -> int:
        """Assumptions count, because scripts rely on level 0 never being undone."""
        return self.assignment._solver.trail.level

    def interpretation(self) -> dict[str, int]:
        """What `waspInterpretation` holds, as of the last `report_changes`."""
        values = dict.fromkeys(map(str, range(self.count + 1)), UNDEFINED)
        return values | {str(abs(lit)): int(lit > 0) for lit in self.trail}

    def report_changes(self) -> None:
        """Bring `trail`, and what the script knows of it, up to date."""
        script = self.script
        news = [] if self.changes else [-FALSE]
        self.changes = self.changes or Changes(self.assignment, self.theirs)
        kept, literals, levels = self.changes.take()
        if on_undefined := first_defined(script, "onVariableUndefined", "onUnrollingVariable"):
            for lit in self.trail[:kept:-1]:
                script.tell(on_undefined, abs(lit))
        self.trail[kept + 1 :] = self.outward(literals)
        news += self.trail[kept + 1 :]
        if script.defines("onLitAtLevelZero"):
            self.report_fixed(literals[: levels.count(0)])
        # A propagator has a function of this name too, with other arguments.
        if news and script.defines("onLiteralsTrue") and not script.defines("getLiterals"):
            script.tell("onLiteralsTrue", *news)

    def report_fixed(self, candidates: list[int]) -> None:
        trail, literals = self.assignment._solver.trail, self.assignment._literals
        for lit in candidates:
            if lit not in self.fixed and trail.is_fixed(literals.inward(lit)):
                self.fixed.add(lit)
                self.script.tell("onLitAtLevelZero", self.theirs[lit])
