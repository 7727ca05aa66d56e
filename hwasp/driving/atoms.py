"""The program's atoms, by predicate."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from hwasp.driving.faults import Misuse, sketch, suggestion
from hwasp.driving.integers import Integers
from hwasp.driving.literals import as_literal, spell
from hwasp.driving.objective import Objective, objective_of
from hwasp.driving.table import Table
from hwasp.program.atom_names import GrowingNames
from hwasp.program.terms import Term, text_of
from hwasp.program.theory import steps_between

if TYPE_CHECKING:
    import clingo

    from hwasp.program.program import Program

Arguments: TypeAlias = tuple[int | str, ...]
# Every theory atom by its number and text, for languages that cannot take their structure.
THEORY_TEXTS = "&theory/2"


def is_signature(text: object) -> bool:
    return isinstance(text, str) and text.partition("/")[2].isdigit() and "(" not in text


class MissingPredicate(Misuse, KeyError):
    def __str__(self) -> str:
        return str(self.args[0])


class Atoms(Mapping[str, dict[Arguments, int]]):
    """`atoms["edge/2"]` maps the arguments of each `edge` atom to its literal."""

    def __init__(self, program: "Program") -> None:
        self._program = program
        self._names = program.name_atoms() if program.name_atoms else None
        self._signatures = dict.fromkeys(self._names.signatures() if self._names else ())
        self._tables: dict[str, dict[Arguments, int]] = {}
        self._looked_up: list[int] = []
        self._claim: list[Mapping[Any, int]] = []

    def __getitem__(self, signature: str) -> dict[Arguments, int]:
        if signature == THEORY_TEXTS and signature not in self._tables:
            texts = {(n, str(atom)): atom.literal for n, atom in enumerate(self.theory)}
            self._tables[signature] = Table(texts)
        if signature not in self._tables:
            if self._names is None or signature not in self._signatures:
                if not (isinstance(self._names, GrowingNames) and is_signature(signature)):
                    raise MissingPredicate(self._explain_absence(signature))
                self._names.miss(signature, self._explain_absence(signature))
                return self._tables.setdefault(signature, Table())
            self._tables[signature] = Table(self._names.by_signature(signature))
            self._looked_up += self._tables[signature].values()
        return self._tables[signature]

    def get(self, signature: str, default: Any = None) -> Any:
        return self[signature] if signature in self else default

    def __contains__(self, signature: object) -> bool:
        return signature in self._signatures or signature == THEORY_TEXTS

    def __iter__(self) -> Iterator[str]:
        return iter(self._signatures)

    def __len__(self) -> int:
        return len(self._signatures)

    @cached_property
    def objective(self) -> Objective:
        """For each priority, the highest first, the weight of each literal. They are frozen."""
        objective = objective_of(self._program)
        # In front, since many have no name, and the last of equivalent atoms speaks for them.
        self._looked_up[:0] = [lit for weights in objective.values() for lit in weights]
        return objective

    @cached_property
    def theory(self) -> "tuple[clingo.TheoryAtom, ...]":
        """Of all steps so far. Their literals and those of their conditions are frozen."""
        if self._program.theory is None:
            return ()
        from hwasp.program.theory_atoms import theory_atoms

        atoms: list[clingo.TheoryAtom] = []
        literals = []
        for step in steps_between(None, self._program.theory):
            step.is_read = True
            if self._names is not None:
                step.name_atom = self._names.name
            literals += [atom[0] for atom in step.atoms]
            literals += [lit for _, lits, whole in step.elements.values() for lit in (*lits, whole)]
            atoms += theory_atoms(step)
        self._looked_up[:0] = literals
        return tuple(atoms)

    @cached_property
    def integers(self) -> Integers:
        """The integer variables, by name and arity."""
        return Integers(self._program.integers)

    def literal(self, atom: object, *arguments: object) -> int | None:
        """The literal of one atom, or None if its predicate has no such atom.

        The atom is `"edge(1,2)"`, `"not edge(1,2)"`, a `clingo.Symbol`, `("edge", 1, 2)` or these
        three as arguments. Its predicate is looked up, and so must exist and is frozen.
        """
        if isinstance(atom, tuple) and atom:
            atom, arguments = atom[0], (*atom[1:], *arguments)
        negated = isinstance(atom, str) and atom.startswith("not ")
        term = Term(text_of(str(atom).removeprefix("not ")))
        key = Term(text_of((*term.arguments, *arguments))).arguments
        lit = self[f"{term.name}/{len(key)}"].get(key)
        return -lit if lit and negated else lit

    def interchangeable(self, rows: Iterable[Mapping[Any, int]]) -> None:
        """Claims that each row needs one of its literals, and that their keys can be permuted.

        The solver checks this, and that each tentative clause follows from it. They are then firm.
        """
        self._claim = list(rows)
        for row in self._claim:
            if not isinstance(row, Mapping):
                raise Misuse(f"a row maps constants to literals, unlike {sketch(row)}")

    def name(self, lit: int) -> str | None:
        """`edge(1,2)` or `not edge(1,2)`, or None for a variable of the solver's own."""
        lit = as_literal(lit)
        if self._program.integers and (bound := self._program.integers.spell_bound(lit)):
            return bound
        return spell(self._names, lit) if abs(lit) <= self._program.atom_count else None

    def _explain_absence(self, signature: object) -> str:
        if not isinstance(signature, str) or "(" in signature:
            return (
                f'a predicate is given as "name/arity", not as {sketch(signature)};'
                " atoms.literal looks up a single atom"
            )
        stem = signature.partition("/")[0] + "/"
        namesakes = [known for known in self._signatures if known.startswith(stem)]
        message = f"the program has no predicate {signature}"
        if self._names is None or self._names.only_shown:
            message += " (ground input names only the atoms that are shown)"
        return message + suggestion(signature, namesakes or self._signatures)
