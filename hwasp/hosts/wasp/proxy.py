"""Stands in for the WASP scripts of a run: any number of propagators, and at most one heuristic."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any

from hwasp.driving.atoms import Atoms
from hwasp.driving.driver import Proxy
from hwasp.driving.formula import Formula
from hwasp.errors import DriverError
from hwasp.hosts.wasp.attached_script import BOUNDS, COUNTERPARTS, AttachedScript
from hwasp.hosts.wasp.propagator import Lemmas
from hwasp.hosts.wasp.script import Script
from hwasp.program.atom_names import ShownAtomNames

Method = Callable[..., Any]


def proxy_for(script: Script) -> "WaspProxy":
    """For `--heuristic FILE`."""
    attached = AttachedScript(script, f"{script.path.resolve().parent}/", is_plugin=False)
    # Hidden atoms can only help a heuristic, but would change what a constraint means.
    return WaspProxy([attached], only_shown=attached.constrains)


class WaspProxy(Proxy):
    reads_formula = True

    def __init__(self, scripts: Sequence[AttachedScript], only_shown: bool) -> None:
        self.scripts = scripts
        self.only_shown = only_shown
        self.label = ", ".join(str(each.script.path) for each in scripts)
        self.names: dict[int, str] = {}
        self.has_searched = False
        for name in COUNTERPARTS:
            methods = [each.methods[name] for each in scripts if name in each.methods]
            if len(methods) > 1:
                combined = self.check_in_turn if name == "check_answer" else call_all
                methods = [partial(combined, methods)]
            setattr(self, name, methods[0] if methods else None)

    def locate(self, method: str) -> str:
        owner = next((each for each in self.scripts if method in each.methods), self.scripts[0])
        return owner.locate(method)

    def warnings(self) -> list[str]:
        return [warning for each in self.scripts for warning in each.warnings]

    def close(self) -> None:
        with ExitStack() as stack:
            for each in self.scripts:
                stack.callback(each.script.close)

    def refuse_second_search(self) -> None:
        if self.has_searched:
            raise DriverError(
                f"{self.label}: WASP's scripts follow one search, so they cannot solve many times"
            )

    def on_atoms(self, atoms: Atoms) -> None:
        self.refuse_second_search()
        self.names = self.shown_names(atoms) if self.only_shown else all_names(atoms)
        for each in self.scripts:
            if atoms._program.priorities and each.constrains:
                each.refuse(BOUNDS, "a script that removes answers cannot be told of bounds")
            each.name_variables(self.names)

    def shown_names(self, atoms: Atoms) -> dict[int, str]:
        if isinstance(atoms._names, ShownAtomNames):
            return atoms._names.names
        return ShownAtomNames(atoms._program, self.pulse).names

    def get_atoms_to_be_frozen(self, atoms: Atoms) -> list[int]:
        """A script may use any atom whose name it has heard."""
        return list(self.names)

    def on_search(self, formula: Formula) -> None:
        """As in WASP, all scripts pass one stage before any enters the next."""
        self.refuse_second_search()
        self.has_searched = True
        for each in self.scripts:
            each.script.pulse_with(self.pulse)
            self.late_watches = [*self.late_watches, *each.end_parsing(formula)]
        for each in self.scripts:
            each.propagator.simplify()
        for each in self.scripts:
            each.start_solver(formula)

    def check_in_turn(self, checks: list[Method], *arguments: object) -> Lemmas:
        for each in self.scripts:
            each.propagator.postponing = False
        for check in checks:
            lemmas: Lemmas = check(*arguments)
            if lemmas or self.postpones_answer():
                return lemmas
        return []

    def postpones_answer(self) -> bool:
        return any(each.propagator.postponing for each in self.scripts)


def call_all(methods: list[Method], *arguments: object) -> Lemmas:
    return [lemma for method in methods for lemma in method(*arguments) or ()]


def all_names(atoms: Atoms) -> dict[int, str]:
    literals = sorted(lit for signature in atoms for lit in atoms[signature].values())
    if not literals:  # the variables of DIMACS have names, but no predicate
        literals = list(filter(atoms.name, range(1, atoms._program.atom_count + 1)))
    return {lit: str(atoms.name(lit)) for lit in literals}
