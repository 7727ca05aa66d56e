"""From the assumptions that a user writes to literals of the program."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import clingo

from hwasp.api.warm_start import abridged, atom_named, signature_of
from hwasp.driving.atoms import Atoms
from hwasp.engine.call import Call, Plugin
from hwasp.errors import UsageError
from hwasp.formats.table import SOURCE
from hwasp.grounding.number_overflow import large_number
from hwasp.program.atom_names import add_disjunction
from hwasp.program.program import Program
from hwasp.program.shown_names import VariableNames
from hwasp.program.terms import text_of
from hwasp.reasoning.findings import Assumptions

FORMS = 'an atom such as "p(1)", "not q" or a clingo.Symbol, or a pair of one and True or False'


class Wish(NamedTuple):
    given: object
    name: str  # as gringo prints it, or the number of a formula's variable
    is_true: bool


class Wishes(Plugin):
    """They are checked at once, and looked up after the grounding, before any racer is forked."""

    def __init__(self, given: object) -> None:
        if isinstance(given, Mapping):
            given = given.items()
        elif isinstance(given, str | clingo.Symbol):
            given = [given]
        if not isinstance(given, Iterable) or isinstance(given, bytes):
            raise UsageError(f"assumptions is {given!r}, but must be a list, each {FORMS}")
        self.wishes = [Wish(each, *_read(each)) for each in given]
        self._missing: list[str] = []

    def predicates(self) -> set[str]:
        return {wish.name.partition("(")[0] for wish in self.wishes}

    def before_step(self, call: Call, has_news: bool) -> None:
        call.assume(Assumptions(self.literals_in(call.program)))
        if self._missing:
            call.remark(
                f"assumed atoms that the program lacks are false: {abridged(self._missing)}"
            )

    def lacking(self, places: Sequence[int]) -> str | None:
        """The atom of one of these wishes, if it is wished for and the program lacks it."""
        wished = (self.wishes[place].name for place in places if self.wishes[place].is_true)
        return next((name for name in wished if name in self._missing), None)

    def literals_in(self, program: Program) -> list[int]:
        """An atom that the program lacks is false. Ground input may only hide its predicate."""
        atoms, names = Atoms(program), program.shown_names
        variables = {}
        if isinstance(names, VariableNames):
            variables = dict(zip(names, program.shown, strict=True))
        literals, self._missing, never = [], [], 0
        for given, name, is_true in self.wishes:
            if not name.isdigit():
                atom = atom_named(atoms, name)
            elif isinstance(names, VariableNames):
                atom = variables.get(names.prefixes[0] + name)
            else:
                raise UsageError(f"the assumption {given!r} is a number, as only in DIMACS and OPB")
            if atom is None and program.format != SOURCE and signature_of(name) not in atoms:
                raise UsageError(
                    f"the assumption {given!r} is about nothing that the ground program shows"
                )
            if atom is None:
                atom = never = never or add_disjunction(program, [])
                self._missing += [name] * is_true
            literals.append(atom if is_true else -atom)
        return literals


def external_statements(values: object) -> str:
    """Its own atom is each one's condition, so it follows the declaration and makes no atom."""
    if not isinstance(values, Mapping):
        raise UsageError(f"externals is {values!r}, but must map atoms to True, False or None")
    statements = []
    for given, value in values.items():
        name, is_true = _read(given)
        if name.isdigit() or value not in (True, False, None):
            raise UsageError(f"the external {given!r} must be an atom, and True, False or None")
        word = "free" if value is None else "true" if value == is_true else "false"
        statements.append(f"#external {name} : {name}. [{word}]\n")
    return "".join(statements)


def _read(given: object) -> tuple[str, bool]:
    if isinstance(given, tuple | list) and len(given) == 2:
        if isinstance(given[1], bool) or isinstance(given[0], clingo.Symbol):
            name, is_true = _read(given[0])
            return name, is_true == bool(given[1])
    atom, is_true = given, True
    if isinstance(given, tuple) and given and isinstance(given[0], str):
        atom = f"{given[0]}({','.join(map(text_of, given[1:]))})"
    elif type(given) is int:
        atom = str(given)
    if isinstance(atom, str):
        text, negations = re.subn(r"^not\s", "", atom.strip().removesuffix("."))
        is_true = not negations
        if large_number(text):
            raise UsageError(f"the assumption {given!r} exceeds gringo's 32 bits")
        try:
            atom = clingo.parse_term(text, logger=lambda code, message: None)
        except (RuntimeError, UnicodeError):
            atom = None
    if isinstance(atom, clingo.Symbol):
        if atom.type == clingo.SymbolType.Function and atom.name:
            return str(atom), is_true
        if atom.type == clingo.SymbolType.Number and atom.number:
            return str(abs(atom.number)), is_true == (atom.number > 0)
    raise UsageError(f"the assumption {given!r} is not {FORMS}")
