"""`Control.explain`: a minimal core of assumptions, and the constraints that it breaks.

The core is sought in the control's own solver. The constraints are sought in a twin, which has been
given the same texts and parts with a switch in each constraint. It serves all questions until the
program changes.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import clingo

from hwasp.api.assumptions import Wishes
from hwasp.control.grounding import Grounding
from hwasp.control.journal import Ground, Journal
from hwasp.explain.explanation import Constraint, Explanation
from hwasp.explain.relaxing import Form, Relaxation
from hwasp.explain.switches import make_switches
from hwasp.grounding.source_pieces import SourcePieces
from hwasp.grounding.symbols import value_of
from hwasp.program.constants import EXTERNAL_FALSE, EXTERNAL_FREE, EXTERNAL_TRUE
from hwasp.pulse import idle
from hwasp.reasoning.findings import Assumptions, Core

# Makes a call of a control. Returns the core, or None if there is an answer.
Refute: TypeAlias = Callable[[Any, Assumptions], Core | None]

OUTSIDE = "a propagator or a driver has a part in it"
NAMELESS = "a cleanup has deleted the atom of a number; assume its symbol"


class Wish(NamedTuple):
    given: object
    atom: clingo.Symbol | int  # a number is the control's own
    is_true: bool

    def number_in(self, grounding: Grounding) -> int:
        """0 stands for an atom that the program lacks."""
        atom = self.atom
        number = atom if isinstance(atom, int) else grounding.number_of((atom, True))
        return number if self.is_true else -number


def wishes_of(assumptions: Iterable[object]) -> list[Wish]:
    """Those of `Control.solve`, or of `hwasp.solve`."""
    return [
        Wish(given, int(name) if name.isdigit() else clingo.parse_term(name), is_true)
        for given, name, is_true in Wishes(assumptions).wishes
    ]


class Switch(NamedTuple):
    number: int  # the twin's
    relaxation: Relaxation
    source: SourcePieces
    form: Form
    values: Sequence[clingo.Symbol]

    def constraint(self) -> Constraint:
        number, names = self.form
        values = {
            name: value_of(value._rep) for name, value in zip(names or (), self.values, strict=True)
        }
        return Constraint(*self.relaxation.place(number, self.source), values)


class Twin:
    def __init__(self, control: Any, journal: Journal) -> None:
        """`control` is new."""
        self.control = control
        self.size = len(journal.entries)
        self.grounding: Grounding = control._hwasp_grounding
        relaxed: list[tuple[Relaxation, SourcePieces, list[Form]]] = []
        for entry in journal.entries:
            if isinstance(entry, Ground):
                control.ground(*entry)
                continue
            relaxation = Relaxation(entry.plain_text(), idle, f"_{len(relaxed)}")
            text, forms = relaxation.program(range(len(relaxation.constraints)), by_instance=True)
            control.add(text)
            relaxed.append((relaxation, entry, forms))
        atoms = self.grounding.atoms
        self._switches = [
            Switch(atom.literal, relaxation, source, forms[first.number], values)
            for relaxation, source, forms in relaxed
            for name, arity, _ in atoms.signatures
            if name == relaxation.predicate
            for atom in atoms.by_signature(name, arity)
            for first, *values in [atom.symbol.arguments]
        ]
        session = self.grounding.session
        make_switches(session.program, [session.atom_of(s.number) for s in self._switches], idle)
        numbers = list(map(session.number_of, session.externals.atoms))
        names = self.grounding.grounder.symbol_table().names(numbers)
        self._externals = [
            (n, clingo.parse_term(s)) for n, s in zip(numbers, names, strict=True) if s
        ]

    def blame(
        self, original: Grounding, core: Sequence[Wish], refute: Refute
    ) -> tuple[list[Constraint], bool] | None:
        """With whether they are minimal. None if the twin has an answer."""
        session, externals = self.grounding.session, original.session.externals
        for number, symbol in self._externals:
            atom = original.session.atom_of(original.number_of((symbol, True)))
            value = EXTERNAL_TRUE if externals.assumed.get(atom, 0) > 0 else EXTERNAL_FALSE
            is_free = atom in externals.atoms and atom not in externals.assumed
            session.assign_external(number, EXTERNAL_FREE if is_free else value)
        base = [wish.number_in(self.grounding) for wish in core]
        switches = [-switch.number for switch in self._switches]
        if (found := refute(self.control, Assumptions(switches, True, base))) is None:
            return None
        return [self._switches[place].constraint() for place in found.places], found.is_minimal


class Explaining:
    def __init__(self, grounding: Grounding, make_control: Callable[[], object]) -> None:
        self._grounding = grounding
        self._make_control = make_control
        self._twin: Twin | None = None

    def explain(self, control: object, wishes: list[Wish], refute: Refute) -> Explanation | None:
        grounding, journal = self._grounding, self._grounding.journal
        wishes = [wish for wish in wishes if wish.is_true or wish.number_in(grounding)]
        numbers = [wish.number_in(grounding) for wish in wishes]
        if (found := refute(control, Assumptions(numbers))) is None:
            return None
        core = [wishes[place] for place in found.places]
        given = {"the assumptions": core, "the externals": grounding.session.externals.atoms}
        bare = Explanation(
            (),
            found.is_minimal,
            tuple(name for name in given if given[name]),
            tuple(wish.given for wish in core),
        )
        if not grounding.cleanup.has_run and (lacking := _first_lacking(core, grounding)):
            return bare._replace(underivable=lacking)
        if journal.obstacle:
            return bare._replace(obstacle=journal.obstacle)
        named = list(map(self._by_name, core))
        if None in named:
            return bare._replace(obstacle=NAMELESS)
        twin, core = self._current_twin(), list(filter(None, named))
        if lacking := _first_lacking(core, twin.grounding):  # where no atom is ever deleted
            return bare._replace(underivable=lacking)
        blamed = twin.blame(grounding, core, refute)
        if blamed is None:
            return bare._replace(obstacle=OUTSIDE)
        constraints, is_minimal = blamed
        constraints.sort(key=lambda each: (each.file, each.line))
        return bare._replace(
            constraints=tuple(constraints), is_minimal=is_minimal and found.is_minimal
        )

    def _current_twin(self) -> Twin:
        journal = self._grounding.journal
        if self._twin is None or self._twin.size != len(journal.entries):
            self._twin = Twin(self._make_control(), journal)
        return self._twin

    def _by_name(self, wish: Wish) -> Wish | None:
        """The twin numbers its atoms otherwise."""
        if isinstance(wish.atom, clingo.Symbol):
            return wish
        name = self._grounding.session.name_number(wish.atom)
        return None if name.isdigit() else wish._replace(atom=clingo.parse_term(name))


def _first_lacking(core: Sequence[Wish], grounding: Grounding) -> str | None:
    return next((str(wish.atom) for wish in core if not wish.number_in(grounding)), None)
