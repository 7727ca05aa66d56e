"""From an earlier answer to the literals that a search tries first."""

import os
import re
import sys
from collections.abc import Iterable

from hwasp.api.earlier_answer import EarlierAnswer, normal_form, read_answer
from hwasp.driving.atoms import Atoms
from hwasp.engine.answers import Answer
from hwasp.engine.call import Call, Plugin
from hwasp.errors import InputError, UsageError
from hwasp.program.atom_names import add_disjunction
from hwasp.program.constants import ALWAYS
from hwasp.program.integers import IntegerModel
from hwasp.program.program import Program
from hwasp.program.shown_names import VariableNames
from hwasp.program.terms import Term, text_of
from hwasp.pulse import Pulse
from hwasp.text.decoding import without_locale

VALUE = re.compile(r"(?:dl|__csp)\((.+),(-?\d{1,10})\)")
MAX_NAMED = 5  # of the atoms that do not exist


class WarmStart(Plugin):
    """It is read before a long grounding, and looked up after it, before any racer is forked."""

    keyword = "warm_start"

    def __init__(self, given: object) -> None:
        self.path: str | None = None
        self.earlier = EarlierAnswer([], False)
        self.literals: list[int] = []
        self.bounds: list[int] = []  # two literals for each value of an integer
        self.missing: list[str] = []
        self.held: set[str] = set()  # the true ones that are shown, or that the program lacks
        self._is_read = self._is_looked_up = False
        if isinstance(given, str | os.PathLike):
            self.path = os.fspath(given)
        elif isinstance(given, Answer):
            self.earlier = EarlierAnswer([*given.atoms, *given.values.symbols()], True)
        elif isinstance(given, Iterable) and not isinstance(given, bytes):
            self.earlier = EarlierAnswer(list(map(_spelt, given)), False)
        else:
            raise UsageError(f"{self.keyword} is {given!r}, but must be a path, an Answer or atoms")

    def open(self, pulse: Pulse) -> None:
        if self.path is None or self._is_read:
            return
        self._is_read = True
        name = without_locale(self.path)
        try:
            with open(
                sys.stdin.fileno() if name == "-" else self.path, "rb", closefd=name != "-"
            ) as file:
                data = file.read()
        except (OSError, ValueError, AttributeError) as error:
            cause = getattr(error, "strerror", None) or "there is no such stream"
            raise InputError(f"{name}: file could not be opened: {cause}") from None
        self.earlier = read_answer(data, name, pulse)

    def before_step(self, call: Call, has_news: bool) -> None:
        if has_news or not self._is_looked_up:
            self._look_up(call.program)
            self._is_looked_up = True
        call.try_first([*self.literals, *self.bounds])
        if self.missing:
            source = (
                f"the {self.keyword.replace('_', ' ')}"
                if self.path is None
                else without_locale(self.path)
            )
            share = f"{len(self.missing)} of the {len(set(self.earlier.atoms))}"
            call.remark(f"the program lacks {share} atoms in {source}: {abridged(self.missing)}")

    def _look_up(self, program: Program) -> None:
        """The true atoms come first, so that a repair gives up a false one sooner."""
        self.literals, self.bounds, self.missing, self.held = [], [], [], set()
        names = program.shown_names
        prefix = names.prefixes[0] if isinstance(names, VariableNames) else ""
        shown, hidden = shown_conditions(program), None
        for entry in dict.fromkeys(self.earlier.atoms):
            name = entry.removeprefix("not ")
            if prefix and name.lstrip("-").isdigit():  # JSON has plain numbers for OPB too
                name = name.replace(name.lstrip("-"), prefix + name.lstrip("-"))
            lit: int | None
            if conditions := shown.get(name):
                lit = any_of(program, conditions)
            elif program.integers and self._takes_value(program.integers, name):
                continue
            elif program.totals and program.totals.may_name(name):
                continue  # it follows from the other atoms
            else:
                hidden = Atoms(program) if hidden is None else hidden
                lit = atom_named(hidden, name)
            if (conditions or lit is None) and not entry.startswith("not "):
                self.held.add(name)
            if lit is None:
                self.missing.append(entry)
            elif lit != ALWAYS:
                self.literals.append(-lit if entry.startswith("not ") else lit)
        if not isinstance(names, VariableNames):  # of which the false ones are listed too
            true = set(self.earlier.atoms)
            others = (conditions for name, conditions in shown.items() if name not in true)
            self._leave_out([lit for each in others for lit in each if lit != ALWAYS], program)

    def _takes_value(self, integers: IntegerModel, name: str) -> bool:
        value = VALUE.fullmatch(name)
        if value and (variable := integers.variables.get(value[1])) is not None:
            reached, passed = (integers.bound_literal(variable, int(value[2]) + n) for n in (0, 1))
            self.bounds += reached, -passed
            return True
        return name.startswith("__csp_cost(")

    def _leave_out(self, conditions: list[int], program: Program) -> None:
        """Facts may be a whole answer or not, so what they omit is given up all at once."""
        if conditions and not self.earlier.is_whole:
            conditions = [add_disjunction(program, conditions)]
        self.literals += [-lit for lit in conditions]


def shown_conditions(program: Program) -> dict[str, list[int]]:
    shown: dict[str, list[int]] = {}
    for name, condition in zip(program.shown_names, program.shown, strict=True):
        shown.setdefault(name, []).append(condition)
    return shown


def any_of(program: Program, conditions: list[int]) -> int:
    return conditions[0] if len(conditions) == 1 else add_disjunction(program, conditions)


def abridged(names: list[str]) -> str:
    return " ".join(names[:MAX_NAMED]) + " ..." * (len(names) > MAX_NAMED)


def _spelt(atom: object) -> str:
    """Of what `Atoms.literal` takes."""
    if isinstance(atom, tuple) and atom:
        return f"{atom[0]}({','.join(map(text_of, atom[1:]))})" if atom[1:] else str(atom[0])
    return normal_form(atom)


def atom_named(atoms: Atoms, name: str) -> int | None:
    signature = signature_of(name)
    return atoms[signature].get(Term(name).arguments) if signature in atoms else None


def signature_of(name: str) -> str:
    term = Term(name)
    return f"{term.name}/{len(term.arguments)}"
