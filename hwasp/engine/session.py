"""A program, its drivers, and the solver that has it. Here the program is one final step."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hwasp.program.program import Program
from hwasp.program.theory import refuse_unread, steps_between
from hwasp.pulse import Pulse, idle
from hwasp.reasoning.configuration import configured_solver, heuristic_statements, plan_for
from hwasp.reasoning.options import Options
from hwasp.reasoning.question import Question
from hwasp.translate.step import translate_step
from hwasp.translate.translation import Translation
from hwasp.translate.translator import Translator
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.driving.group import DriverGroup


class Heartbeat:
    """The solver's pulse for good, since its parts keep the one that they were built with."""

    def __init__(self) -> None:
        self.pulse: Pulse = idle

    def beat(self) -> None:
        self.pulse()

    def __enter__(self) -> None:
        pass

    def __exit__(self, *failure: object) -> None:
        self.pulse = idle


class Session:
    """It answers one call, which may therefore eliminate atoms and leave the solver spent."""

    is_final = True

    def __init__(
        self, program: Program, options: Options, drivers: "DriverGroup | None" = None
    ) -> None:
        self.program = program
        self.drivers = drivers
        self.heartbeat = Heartbeat()
        self.solver = configured_solver(options, self.heartbeat.beat)
        self.translator = Translator(program, self.solver)
        self.has_news = True  # statements that the solver lacks, but for the values of externals

    @property
    def translation(self) -> Translation:
        return self.translator.translation

    def end_step(
        self, options: Options, pulse: Pulse, assumed: Sequence[int] = (), tried: Sequence[int] = ()
    ) -> None:
        """Gives the solver what has come, for a call that assumes and tries these literals."""
        program = self.program
        with self.beating(pulse):
            frozen = self.drivers.prepare(program) if self.drivers else []
            refuse_unread(steps_between(None, program.theory))
            if (kept := Question(program, options).kept_literals()) is not None:
                kept += [lit for lit in tried if abs(lit) <= program.atom_count]
            statements = heuristic_statements(program, options, pulse)
            plan = plan_for(options, [*frozen, *map(abs, assumed)], kept, statements)
            self.translator.add(translate_step(program, plan, pulse))
            self.has_news = False
            self.settle()

    def settle(self) -> None:
        """Call after any change of the solver between calls."""
        self.translator.settle()

    def assumed(self, literals: Sequence[int]) -> IntVec:
        """The solver's literals for those that a call assumes."""
        return self.translation.literals(IntVec(literals))

    def base(self, assumed: Sequence[int]) -> IntVec | None:
        """All that a call assumes throughout and takes back. A final one has no need to."""
        return None

    def inputs(self) -> set[int]:
        """The atoms that may be true with no rule, in some call."""
        return set()

    def given_atoms(self) -> set[int]:
        """Those that may be so in this call."""
        return set()

    def begin_call(self) -> None:
        """What is plugged into the solver from now on belongs to the call."""

    def end_call(self) -> None:
        """The solver's pulse does not raise any more."""

    def beating(self, pulse: Pulse) -> Heartbeat:
        """To be used in a `with`."""
        self.heartbeat.pulse = pulse
        return self.heartbeat

    def close(self) -> None:
        if self.drivers:
            self.drivers.close()
