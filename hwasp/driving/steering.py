"""A driver's life in one run, from the ground program to the statistics."""

from typing import TYPE_CHECKING, Any

from hwasp.driving import constants as codes
from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.channel import Channel
from hwasp.driving.driver import METHODS
from hwasp.driving.events import Events
from hwasp.driving.faults import Misuse, sketch
from hwasp.driving.lazy import LazyConstraint
from hwasp.driving.literals import LiteralMap
from hwasp.driving.pilot import DriverPilot

if TYPE_CHECKING:
    from hwasp.core.solver import Solver
    from hwasp.input.program import Program
    from hwasp.translate.translation import Translation

TAKING_ATOMS = (codes.ON_ATOMS, codes.GET_ATOMS_TO_BE_FROZEN, codes.GET_WATCHED_LITERALS)
LAZY_METHODS = (codes.GET_INFERENCES, codes.ON_UNROLL_WATCHED, codes.CHECK_ANSWER)


class DriverSteering:
    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self.frozen: list[int] = []
        self.watched: list[int] = []
        self.solver: Solver | None = None
        self.pilot: DriverPilot | None = None
        self.lazy: LazyConstraint | None = None
        self.retired = False

    @property
    def tentative_count(self) -> int:
        return self.pilot.tentative_clauses if self.pilot else 0

    def prepare(self, program: "Program") -> list[int]:
        channel = self.channel
        # Naming atoms takes time, which a driver that never sees them need not pay.
        if not (channel.needs or any(map(channel.handles, TAKING_ATOMS))):
            return []
        atoms = channel.atoms = Atoms(program)
        self.look_up_needs(atoms)
        channel.send(codes.ON_ATOMS, 0)
        listed = self.request_literals(codes.GET_ATOMS_TO_BE_FROZEN, program)
        self.watched = self.request_literals(codes.GET_WATCHED_LITERALS, program)
        self.frozen = list(dict.fromkeys(map(abs, atoms._looked_up + listed + self.watched)))
        return self.frozen

    def look_up_needs(self, atoms: Atoms) -> None:
        needs = self.channel.needs
        try:
            if not isinstance(needs, (str, list, tuple, set, frozenset)):
                raise Misuse(f'expected predicates such as ("edge/2",), not {sketch(needs)}')
            for signature in [needs] if isinstance(needs, str) else sorted(needs, key=str):
                atoms[signature]
        except (Misuse, TypeError) as error:
            raise self.channel.blame("needs", error) from None

    def request_literals(self, method: int, program: "Program") -> list[int]:
        self.channel.literals.size = 0
        self.channel.send(method, 0)
        literals = self.channel.literals.tolist()
        for lit in literals:
            if not 0 < abs(lit) <= program.atom_count:
                raise self.channel.refuse(method, f"unknown literal {lit}")
        return literals

    def attach(self, solver: "Solver", translation: "Translation", guard: int) -> None:
        channel = self.channel
        names = None if channel.atoms is None else channel.atoms._names
        channel.attach(Assignment(solver, LiteralMap(translation, names, self.frozen, guard)))
        events = Events(channel, guard)
        events.subscribe()
        self.solver = solver
        self.pilot = DriverPilot(events)
        if channel.handles(codes.GET_CHOICE):
            solver.pilot = self.pilot
        if any(map(channel.handles, LAZY_METHODS)):
            self.lazy = LazyConstraint(self.pilot, self.watched)
        channel.send(codes.ON_SEARCH, 0)

    def on_answer(self) -> None:
        if self.pilot:
            self.pilot.settle()
            self.pilot.answers += 1
        self.channel.send(codes.ON_ANSWER, 0)

    def retire(self) -> None:
        self.retired = True
        if self.pilot:
            self.pilot.leave()

    def statistics(self) -> dict[str, Any]:
        """Counts, and under "methods" the calls of each method and, if timed, their seconds."""
        channel, pilot, lazy = self.channel, self.pilot, self.lazy
        choices = pilot.choices if pilot else 0
        firm_clauses = (pilot.firm_clauses if pilot else 0) + (lazy.firm_clauses if lazy else 0)
        return {
            "requests": channel.calls[codes.GET_CHOICE],
            "choices": choices,
            "default_choices": self.solver.choices - choices if self.solver else 0,
            "failed_choices": pilot.count_failures() if pilot else 0,
            "skipped_choices": pilot.skipped_choices if pilot else 0,
            "unrolls": pilot.unrolls if pilot else 0,
            "fallbacks": pilot.fallbacks if pilot else 0,
            "clauses_added": firm_clauses + self.tentative_count,
            "tentative_clauses": self.tentative_count,
            "clauses_withdrawn": self.tentative_count if self.retired else 0,
            "inferences": lazy.inferences if lazy else 0,
            "rejected_answers": lazy.rejections if lazy else 0,
            "methods": {
                name: {"calls": channel.calls[method]}
                | ({"seconds": channel.seconds[method]} if channel.timed else {})
                for method, name in enumerate(METHODS)
                if channel.handles(method)
            },
        }

    def warnings(self) -> list[str]:
        warnings = self.channel.warnings()
        story = self.statistics()
        if story["default_choices"] and not self.lazy and not self.channel.reply.tunings:
            if not (story["choices"] or story["unrolls"] or story["clauses_added"]):
                why = self.explain_idleness(story["skipped_choices"])
                warnings.append(f"the driver {self.channel.label} never decided anything: {why}")
        return warnings

    def explain_idleness(self, skipped_choices: int) -> str:
        if not self.channel.handles(codes.GET_CHOICE):
            return "it has no get_choice"
        if skipped_choices:
            return "each literal that it chose was already assigned"
        return "it left every choice to the default heuristic"

    def close(self) -> None:
        self.channel.close()
