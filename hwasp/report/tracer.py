"""Turns what the search does into the events of a trace, and feeds the report's digest.

Choices, conflicts and backjumps go to the digest's tally directly, so a report alone makes no
Python object for them.
"""

from collections.abc import Callable, Sequence
from time import monotonic

import cython

from hwasp.driving.group import DriverGroup
from hwasp.driving.literals import LiteralMap
from hwasp.engine.reasoner import Reasoner
from hwasp.program.program import AtomNames
from hwasp.reasoning.model import Model
from hwasp.report.digest import Digest
from hwasp.report.trace_file import Event

if not cython.compiled:
    from hwasp.core.constants import ASSUMED, CHOSEN_BY_DRIVER
    from hwasp.core.interfaces import Listener
    from hwasp.report.step_tally import StepTally
    from hwasp.vectors import IntVec

ATOMS_PER_CONFLICT = 20
UNREAD = -1


class Tracer(Listener):
    """Depth counts choices alone: assumptions, such as the guard of tentative clauses, are none."""

    def __init__(
        self,
        reasoner: Reasoner,
        names: AtomNames | None,
        write: Callable[[Event], None] | None,
        digest: Digest | None,
        start: float,
    ) -> None:
        """`start` is the moment of an earlier call's first event, or 0."""
        self.program = reasoner.program
        self.reasoner = reasoner
        self.trail = reasoner.solver.trail
        self.write = write
        self.digest = digest
        self.steps = digest.steps if digest else StepTally()  # which also numbers the atoms
        self.names = names
        self.literal_map: LiteralMap | None = None
        self.codes = IntVec()  # by variable
        self.choice_levels = IntVec()
        self.involved = IntVec()
        self.driver_atoms: dict[str, int] = {}  # all that the driver chose, and their literals
        self.lower: list[int] = []
        self.start = start

    def listen(self) -> None:
        self.reasoner.solver.add_listener(self)
        self.reasoner.listen(self.note)
        if isinstance(self.reasoner.driver, DriverGroup):
            for member in self.reasoner.driver.members:
                member.note = self.note

    def code_of(self, variable: int) -> int:
        """Twice the number of the variable's atom, and one more if that is its negation."""
        if variable >= self.codes.size:
            self.codes.grow(self.trail.variable_count, UNREAD)
        if self.codes.data[variable] == UNREAD:
            name = self.name(2 * variable) or ""
            number = self.steps.number_of(name.removeprefix("not "))
            self.codes.data[variable] = 2 * number + name.startswith("not ")
        return self.codes.data[variable]

    def name(self, lit: int) -> str | None:
        if self.literal_map is None:
            # Of equivalent atoms, one that the driver knows lends its name.
            driver = self.reasoner.driver
            frozen: list[int] = driver.frozen if isinstance(driver, DriverGroup) else []
            self.literal_map = LiteralMap(self.reasoner.translation, self.names, frozen)
        return self.literal_map.name(lit)

    def now(self) -> float:
        now = monotonic()
        self.start = self.start or now
        microseconds = int((now - self.start) * 1e6)
        return microseconds / 1e6

    def event(self, kind: str, time: float, details: Event) -> Event:
        return {"event": kind, "time": time, "depth": self.choice_levels.size, **details}

    def note(self, name: str, /, **details: object) -> None:
        event = self.event(name, self.now(), details)
        if name == "bound":
            self.lower = list(event["lower"])
        if self.digest is not None:
            self.digest.add(event)
        if self.write is not None:
            self.write(event)

    def note_bound(self, lower: Sequence[int]) -> None:
        """The optimiser tells when it raises the bound, but not where that starts and ends."""
        if lower and list(lower) != self.lower:
            self.note("bound", lower=list(lower))

    def on_decision(self, lit: int, chooser: int) -> None:
        if chooser != ASSUMED:
            self.choice_levels.push(self.trail.level)
            code = self.code_of(lit >> 1)
            atom = code >> 1
            value = (lit & 1) == (code & 1)
            by_driver = chooser == CHOSEN_BY_DRIVER
            time = self.now()
            if by_driver and atom:
                self.driver_atoms[self.steps.names[atom]] = lit if value else lit ^ 1
            if self.digest is not None:
                self.steps.choose(time, self.choice_levels.size, by_driver, atom, value)
            if self.write is not None:
                by = "driver" if by_driver else "default"
                details: Event = {"by": by, "atom": self.steps.names[atom] or None, "value": value}
                if not atom:
                    details["variable"] = lit >> 1
                self.write(self.event("choice", time, details))

    def on_learn(self, clause: "IntVec", involved: "IntVec") -> None:
        atoms = self.involved
        atoms.size = 0
        for index in range(involved.size):
            if atoms.size == ATOMS_PER_CONFLICT:
                break
            atom = self.code_of(involved.data[index] >> 1) >> 1
            if atom:
                atoms.push(atom)
        time = self.now()
        if self.digest is not None:
            self.steps.fail(time, self.choice_levels.size, atoms)
        if self.write is not None:
            names = [self.steps.names[number] for number in atoms.tolist()]
            self.write(self.event("conflict", time, {"atoms": names}))

    def on_backtrack(self, level: int) -> None:
        levels = self.choice_levels
        depth = levels.size
        while levels.size and levels.data[levels.size - 1] > level:
            levels.pop()
        if levels.size < depth:
            time = self.now()
            if self.digest is not None:
                self.steps.backjump(time, levels.size)
            if self.write is not None:
                self.write(self.event("backjump", time, {}))

    def on_restart(self) -> None:
        self.note("restart")

    def on_model(self, model: Model) -> None:
        self.note_bound(self.reasoner.lower_bound())
        values = self.trail.values
        self.note(
            "answer",
            atoms=[*map(self.program.shown_names.__getitem__, model.shown), *model.totals]
            if self.write
            else [],
            costs=list(model.costs),
            chosen_true=[atom for atom, lit in self.driver_atoms.items() if values[lit] > 0],
            found_by=model.found_by or None,
        )
