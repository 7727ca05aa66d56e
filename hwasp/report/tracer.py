"""Turns what the search does into the events of a trace."""

from collections.abc import Callable
from time import monotonic

import cython

from hwasp.driving.group import DriverGroup
from hwasp.driving.literals import LiteralMap
from hwasp.program.program import Program
from hwasp.reasoning.model import Model
from hwasp.reasoning.reasoner import Reasoner
from hwasp.report.trace_file import Event

if not cython.compiled:
    from hwasp.core.constants import ASSUMED, CHOSEN_BY_DRIVER
    from hwasp.core.interfaces import Listener
    from hwasp.vectors import IntVec

ATOMS_PER_CONFLICT = 20


class Tracer(Listener):
    """Depth counts choices alone: assumptions, such as the guard of tentative clauses, are none."""

    def __init__(self, program: Program, reasoner: Reasoner, emit: Callable[[Event], None]) -> None:
        self.program = program
        self.reasoner = reasoner
        self.emit = emit
        self.names = program.name_atoms() if program.name_atoms else None
        self.literal_map: LiteralMap | None = None
        self.atoms: dict[int, tuple[str | None, int]] = {}  # by variable
        self.choice_levels = IntVec()
        self.driver_atoms: dict[str, int] = {}  # all that the driver chose, and their literals
        self.start = 0.0

    def atom_of(self, lit: int) -> tuple[str | None, int]:
        """The name of a literal's variable, and the literal that makes this atom true."""
        variable = lit >> 1
        if variable not in self.atoms:
            name = self.name(2 * variable)
            negated = name is not None and name.startswith("not ")
            self.atoms[variable] = name and name.removeprefix("not "), 2 * variable + negated
        return self.atoms[variable]

    def name(self, lit: int) -> str | None:
        if self.literal_map is None:
            # Of equivalent atoms, one that the driver knows lends its name.
            driver = self.reasoner.driver
            frozen: list[int] = driver.frozen if isinstance(driver, DriverGroup) else []
            self.literal_map = LiteralMap(self.reasoner.translation, self.names, frozen)
        return self.literal_map.name(lit)

    def record(self, kind: str, details: Event) -> None:
        now = monotonic()
        self.start = self.start or now
        time = int((now - self.start) * 1e6) / 1e6
        self.emit({"event": kind, "time": time, "depth": self.choice_levels.size, **details})

    def on_decision(self, lit: int, chooser: int) -> None:
        if chooser != ASSUMED:
            self.choice_levels.push(self.reasoner.solver.trail.level)
            atom, positive = self.atom_of(lit)
            by = "driver" if chooser == CHOSEN_BY_DRIVER else "default"
            details: Event = {"by": by, "atom": atom, "value": lit == positive}
            if atom is None:
                details["variable"] = lit >> 1
            elif chooser == CHOSEN_BY_DRIVER:
                self.driver_atoms[atom] = positive
            self.record("choice", details)

    def on_learn(self, clause: IntVec, involved: IntVec) -> None:
        atoms: list[str] = []
        for index in range(involved.size):
            if len(atoms) == ATOMS_PER_CONFLICT:
                break
            atom = self.atom_of(involved.data[index])[0]
            if atom is not None:
                atoms.append(atom)
        self.record("conflict", {"atoms": atoms})

    def on_backtrack(self, level: int) -> None:
        levels = self.choice_levels
        depth = levels.size
        while levels.size and levels.data[levels.size - 1] > level:
            levels.pop()
        if levels.size < depth:
            self.record("backjump", {})

    def on_restart(self) -> None:
        self.record("restart", {})

    def on_model(self, model: Model) -> None:
        values = self.reasoner.solver.trail.values
        shown = [self.program.shown_names[index] for index in model.shown]
        chosen = [atom for atom, lit in self.driver_atoms.items() if values[lit] > 0]
        self.record("answer", {"atoms": shown, "costs": list(model.costs), "chosen_true": chosen})
