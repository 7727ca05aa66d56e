"""Shrinks the constraints of a program with no answer: first by statements, then by instances.

Whole statements need few switches, so their search is about as quick as the original, and huge ones
stay lazy. Only those that are left are ground with a switch for each instance. If one is lazy, a
search in between finds out which values of its variables matter. The result is minimal both in
statements and in instances.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import closing, suppress
from typing import TYPE_CHECKING, NamedTuple

from hwasp.engine.solver_call import SolverCall
from hwasp.errors import InputError, UsageError
from hwasp.explain.explanation import Constraint, Explanation
from hwasp.explain.switches import make_switches
from hwasp.grounding.grounded_names import GroundedNames
from hwasp.grounding.laziness import PREFIX
from hwasp.grounding.pipeline import ground_variant
from hwasp.program.integer_settings import IntegerSettings
from hwasp.program.integer_steps import take_integers
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.findings import Assumptions

if TYPE_CHECKING:
    from hwasp.explain.relaxing import Slot

CHANGED = (
    "there is no explanation, since the program had an answer when it was ground again without"
    " the heuristic; a firm AddClause, or an @ function that varies, can cause that"
)


class Member(NamedTuple):
    number: int  # of the constraint
    variables: tuple[str, ...] | None  # None for the whole statement
    values: tuple[int | str, ...] = ()


class Explainer:
    def __init__(self, program: Program, integers: IntegerSettings, pulse: Pulse) -> None:
        """Before the search, to refuse what cannot be explained."""
        names = program.name_atoms() if program.name_atoms and program.format == "gringo" else None
        if not isinstance(names, GroundedNames):
            kind = "aspif" if program.format == "gringo" else program.format
            raise InputError(f"--explain needs the program's source, and {kind} input is ground")
        self._names = names
        self._integers = integers
        self._pulse = pulse
        self._given: tuple[str, ...] = ()
        # The candidates, and the search that narrows them down. Other threads read them at once.
        self._stage: tuple[Sequence[Member], SolverCall | None] | None = None
        self._standing: Sequence[Member] = ()  # until that search has a core
        self._warnings: list[str] = []

    def explain(
        self, make_search: Callable[[Program, Assumptions], SolverCall], given: tuple[str, ...]
    ) -> None:
        """`given` names what the searches add to the rules."""
        from hwasp.explain.relaxing import Relaxation

        self._given = given
        self._relaxation = Relaxation(self._names.source.joined(), self._pulse)
        constraints = self._relaxation.constraints
        self._standing = [Member(number, None) for number in range(len(constraints))]
        self._stage = (), None
        if self._narrow(make_search, range(len(constraints)), False, {}):
            kept = {member.number for member in self._standing}
            if any(constraints[number].has_variables() for number in kept):
                values = self._values_that_matter(make_search, kept) if self._has_lazy else {}
                self._narrow(make_search, kept, True, values)

    def explanation(self) -> Explanation | None:
        """The smallest so far."""
        if (stage := self._stage) is None:
            return None
        members, search = stage
        core = search.findings().core if search else None
        found = [members[place] for place in core.places] if core else self._standing
        is_whole = any(self._values(member) is None for member in found)
        is_minimal = not found or bool(core and core.is_minimal and not is_whole)
        in_order = sorted(found, key=lambda m: (m.number, m.variables or (), m.values))
        numbers = {member.number for member in found}
        places = {number: self._relaxation.place(number, self._names.source) for number in numbers}
        constraints = (Constraint(*places[m.number], self._values(m)) for m in in_order)
        return Explanation(tuple(constraints), is_minimal, self._given)

    def warnings(self) -> list[str]:
        return self._warnings

    def _narrow(
        self,
        make_search: Callable[[Program, Assumptions], SolverCall],
        kept: Collection[int],
        by_instance: bool,
        values: "Mapping[Slot, list[str]]",
    ) -> bool:
        """Returns whether it got to a minimal set."""
        text, forms = self._relaxation.program(kept, by_instance, values)
        program, switches = self._ground(text)
        self._has_lazy = bool(program.lazy and not program.totals)
        members = [Member(*forms[int(form)], tuple(rest)) for form, *rest in switches]
        atoms = list(switches.values())
        make_switches(program, atoms, self._pulse)
        assumptions = Assumptions([-atom for atom in atoms], are_switches=True)
        with closing(make_search(program, assumptions)) as search:
            self._stage = members, search
            if next(search.models(), None):
                self._stage = None
                self._warnings.append(CHANGED)
            if core := search.findings().core:
                self._standing = [members[place] for place in core.places]
            return bool(core and core.is_minimal)

    def _values_that_matter(
        self, make_search: Callable[[Program, Assumptions], SolverCall], kept: Collection[int]
    ) -> "dict[Slot, list[str]]":
        text, slots = self._relaxation.program_by_value(kept)
        program, switches = self._ground(text)
        assumptions = Assumptions([-atom for atom in switches.values()], are_switches=True)
        with closing(make_search(program, assumptions)) as search:
            next(search.models(), None)
            if (core := search.findings().core) is None:
                return {}
        values: dict[Slot, list[str]] = {slot: [] for slot in slots}
        for slot, value in map(list(switches).__getitem__, core.places):
            values[slots[int(slot)]].append(str(value))
        return values

    def _ground(self, text: str) -> tuple[Program, dict[tuple[int | str, ...], int]]:
        """With the atom of each switch, by its arguments."""
        program, names = ground_variant(self._names, text, self._pulse)
        with suppress(UsageError):  # the minimised variable may have gone with its constraints
            take_integers(program, None, self._integers, self._pulse, is_ground=False)
        switches = {}
        for signature in names.signatures():
            if signature.startswith(f"{self._relaxation.predicate}/"):
                switches.update(names.with_handles(signature))
        return program, switches

    def _values(self, member: Member) -> dict[str, int | str] | None:
        if member.variables is None:
            return None if self._relaxation.constraints[member.number].has_variables() else {}
        # An instance over a total stands for all the values of that.
        pairs = zip(member.variables, member.values, strict=True)
        return {name: value for name, value in pairs if PREFIX not in str(value)}
