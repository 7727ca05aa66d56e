"""Theory atoms whose literals are the grounder's numbers, as those of symbolic atoms are."""

from collections.abc import Iterator

import clingo

from hwasp.control.grounding import Grounding
from hwasp.engine.growing_session import CONDITION_BASE, GrowingSession
from hwasp.program.theory import Theory, steps_between
from hwasp.program.theory_atoms import theory_atoms


def numbered_atoms(grounding: Grounding) -> Iterator[clingo.TheoryAtom]:
    """Those that no call has had before."""
    session, table = grounding.session, grounding.grounder.symbol_table()
    for theory in steps_between(grounding.solved_theory, session.program.theory):
        theory.is_read = True
        copy = _numbered(theory, session)
        copy.name_atom = lambda number: table.names([number])[0]
        yield from theory_atoms(copy)


def mark_as_read(grounding: Grounding) -> None:
    """For an observer, which has been told of the atoms."""
    for theory in steps_between(grounding.solved_theory, grounding.session.program.theory):
        theory.is_read = True


def _numbered(theory: Theory, session: GrowingSession) -> Theory:
    number_of, copy = session.number_of, Theory(None)
    copy.terms = theory.terms
    copy.atoms = [(number_of(atom), *rest) for atom, *rest in theory.atoms]  # type: ignore[misc]
    for element, (terms, literals, whole) in theory.elements.items():
        condition = CONDITION_BASE + whole if len(literals) > 1 else number_of(whole)
        copy.elements[element] = terms, tuple(map(number_of, literals)), condition
    return copy
