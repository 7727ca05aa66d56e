"""`--repair`: the answer nearest to a stored one.

Each shown atom that differs from the stored answer costs 1, at a priority of its own unless the
user names one. The stored answer is also the warm start.
"""

from collections.abc import Iterable

from hwasp.api.warm_start import WarmStart, any_of, shown_conditions
from hwasp.engine.answers import Changes
from hwasp.engine.call import Call
from hwasp.errors import UsageError
from hwasp.program.atom_names import add_disjunction
from hwasp.program.constants import ALWAYS, MAX_INT, MIN_INT
from hwasp.program.program import Program
from hwasp.program.shown_names import VariableNames
from hwasp.reasoning.model import Model


class Repair(WarmStart):
    keyword = "repair"

    def __init__(self, given: object, priority: int | None) -> None:
        super().__init__(given)
        if priority is not None and not (type(priority) is int and MIN_INT <= priority <= MAX_INT):
            raise UsageError(f"repair_priority is {priority!r}, but must be a number of 32 bits")
        self._priority = priority
        self._changes: list[int] = []  # each literal holds if one atom has changed
        self._costs_before: tuple[int, set[int]] | None = None

    def before_step(self, call: Call, has_news: bool) -> None:
        if call.options.opt_mode not in ("opt", "optN"):
            mode = call.options.opt_mode
            raise UsageError(f"a repair is an optimisation, which --opt-mode={mode} rules out")
        super().before_step(call, has_news)
        if call.is_final:  # or its step would eliminate atoms that have a cost
            self._charge(call.program)

    def before_call(self, call: Call) -> None:
        if not call.is_final:
            self._costs_before = len(call.program.minimize), set(call.program.priorities)
            self._charge(call.program)

    def on_answer(self, call: Call, model: Model) -> None:
        atoms = dict.fromkeys(_without_negations(call.program, call.named(model).atoms))
        added = tuple(atom for atom in atoms if atom not in self.held)
        call.note_changes(Changes(added, tuple(sorted(self.held.difference(atoms)))))

    on_provisional = on_answer

    def on_end(self, call: Call) -> None:
        if self._costs_before:
            call.program.minimize.size, call.program.priorities = self._costs_before
            self._costs_before = None

    def _look_up(self, program: Program) -> None:
        super()._look_up(program)
        self.held = set(_without_negations(program, self.held))
        shown, always = shown_conditions(program), -add_disjunction(program, [])
        self._changes = [always for name in self.held if name not in shown]
        for name in _without_negations(program, shown):
            lit = always if ALWAYS in shown[name] else any_of(program, shown[name])
            self._changes.append(-lit if name in self.held else lit)

    def _charge(self, program: Program) -> None:
        priority = self._priority
        if priority is None:
            priority = max(program.priorities, default=-1) + 1
        program.priorities.add(priority)
        for lit in self._changes:
            for number in (priority, lit, 1):
                program.minimize.push(number)


def _without_negations(program: Program, names: Iterable[str]) -> Iterable[str]:
    """A formula shows false variables too, and one flip is one change."""
    is_formula = isinstance(program.shown_names, VariableNames)
    return [name for name in names if name[0] != "-"] if is_formula else names
