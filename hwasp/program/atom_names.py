"""Atom names for ground input, which has only the text of its shown atoms."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from hwasp.program.constants import ALWAYS, DISJUNCTION
from hwasp.program.program import AtomNames, Program
from hwasp.program.shown_names import VariableNames
from hwasp.program.terms import split_arguments, value_of
from hwasp.pulse import Pulse

Key: TypeAlias = tuple[int | str, ...]

ATOM = re.compile(r"(-?[_']*[a-z][\w']*)(?:\((.*)\))?", re.DOTALL)
PULSE_MASK = 0xFFF


class GrowingNames:
    """Names to which a later step may add a predicate, so that its absence is no error."""

    def miss(self, signature: str, explanation: str) -> None:
        """A driver has asked for it."""


class ShownAtomNames:
    """Gives each shown name a positive atom of its own, adding atoms and rules where it must."""

    only_shown = True

    def __init__(self, program: Program, pulse: Pulse) -> None:
        self.pulse = pulse
        self.names: dict[int, str] = {}
        self.by_predicate: dict[str, list[int]] = {}
        self.tables: dict[str, dict[int, dict[Key, int]]] = {}
        conditions: dict[str, list[int]] = {}
        is_formula = isinstance(program.shown_names, VariableNames)
        for index, condition in enumerate(program.shown):
            self._beat(index)
            if condition > 0 or not is_formula:
                conditions.setdefault(program.shown_names[index], []).append(condition)
        for index, (name, literals) in enumerate(conditions.items()):
            self._beat(index)
            atom = literals[0]
            if atom <= 0 or atom in self.names or literals.count(atom) < len(literals):
                atom = add_disjunction(program, literals)
            self.names[atom] = name
            self.by_predicate.setdefault(name.partition("(")[0], []).append(atom)

    def signatures(self) -> Sequence[str]:
        return [f"{name}/{arity}" for name in self.by_predicate for arity in self._tables(name)]

    def by_signature(self, signature: str) -> dict[Key, int]:
        name = signature.rpartition("/")[0]
        for arity, table in self._tables(name).items():
            if signature == f"{name}/{arity}":
                return dict(table)
        raise KeyError(signature)

    def name(self, atom: int) -> str | None:
        return self.names.get(atom)

    def _tables(self, predicate: str) -> dict[int, dict[Key, int]]:
        """The atoms of one predicate name, by arity."""
        if predicate not in self.tables:
            tables: dict[int, dict[Key, int]] = {}
            values = _Values()
            for index, atom in enumerate(self.by_predicate.get(predicate, ())):
                self._beat(index)
                if parts := ATOM.fullmatch(self.names[atom]):
                    key = tuple(map(values.__getitem__, split_arguments(parts[2])))
                    tables.setdefault(len(key), {})[key] = atom
            self.tables[predicate] = tables
        return self.tables[predicate]

    def _beat(self, index: int) -> None:
        if index & PULSE_MASK == PULSE_MASK:
            self.pulse()


class SeparatedNames:
    """Other names, among which several may share an atom, each with an atom of its own."""

    def __init__(self, program: Program, shared: AtomNames) -> None:
        self.only_shown = shared.only_shown
        self.tables = {name: shared.by_signature(name) for name in shared.signatures()}
        self.names: dict[int, str] = {}
        for signature, table in self.tables.items():
            predicate = signature.rpartition("/")[0]
            for key, atom in table.items():
                if atom in self.names:
                    atom = table[key] = add_disjunction(program, [atom])
                self.names[atom] = f"{predicate}({','.join(map(str, key))})" if key else predicate

    def signatures(self) -> Sequence[str]:
        return list(self.tables)

    def by_signature(self, signature: str) -> dict[Key, int]:
        return dict(self.tables[signature])

    def name(self, atom: int) -> str | None:
        return self.names.get(atom)


class _Values(dict[str, int | str]):
    def __missing__(self, term: str) -> int | str:
        value = self[term] = value_of(term)
        return value


def add_disjunction(program: Program, conditions: list[int]) -> int:
    """A new atom that holds when one of the conditions does."""
    program.atom_count += 1
    for condition in conditions:
        body = () if condition == ALWAYS else (condition,)
        for number in (DISJUNCTION, 1, len(body), program.atom_count, *body):
            program.rules.push(number)
        program.rule_count += 1
    return program.atom_count
