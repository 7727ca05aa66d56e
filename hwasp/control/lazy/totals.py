"""Joins the totals of a `Control`'s first step to its session."""

from collections.abc import Callable

from hwasp.control.grounder import Grounder
from hwasp.control.grounding import Grounding
from hwasp.control.lazy.kept_totals import COSTS, KeptTotals
from hwasp.control.tap import ShownSymbols, Tap
from hwasp.engine.growing_session import GrowingSession
from hwasp.formats.steps import StepReader
from hwasp.grounding.laziness import PREFIX, Laziness, never_asked
from hwasp.grounding.lazy.dependencies import Dependencies
from hwasp.grounding.lazy.outline import outline
from hwasp.grounding.symbols import wrap
from hwasp.grounding.totals.assembly import Assembly
from hwasp.grounding.totals.sites import Unfit
from hwasp.program.totals import Totals
from hwasp.pulse import idle


def for_totals(laziness: Laziness, text: str, session: GrowingSession) -> Laziness:
    """What the other parts name must have its atoms."""
    statements = outline(text)
    later = [statement for statement in statements if not statement.is_grounded]
    reasons = {
        "a driver may ask for any atom": session.drivers,
        "costs of another part may share its tuples": any(COSTS.match(s.text) for s in later),
        "an external predicate also has rules": Dependencies(statements).has_derived_externals,
    }
    if reason := next(filter(reasons.__getitem__, reasons), None):
        session.warn(f"every total is grounded, since {reason}")
        return laziness._replace(keeps_totals=False)
    return laziness._replace(needed=sorted({token for each in later for token in each.tokens}))


def unfit_totals(
    grounder: Grounder, part: bytes, relocate: Callable[[str], str], shows_atoms: bool
) -> Unfit | None:
    """Tries the assembly on a copy of the step, since a session cannot take one back."""
    tap = Tap()
    reader = StepReader(tap, "aspif")
    tap.put(grounder.sheet.text())
    reader.read_statements()
    shown = ShownSymbols(reader.names)
    shown.catch_up()
    try:
        _assemble(reader, shown, part, relocate, shows_atoms)
    except Unfit as unfit:
        return unfit
    return None


def _assemble(
    reader: StepReader,
    shown: ShownSymbols,
    part: bytes,
    relocate: Callable[[str], str],
    shows_atoms: bool,
) -> tuple[Totals, set[int]]:
    """Also returns the external atoms that it has defined."""
    assembly = Assembly(reader.program, part, reader.numbering, relocate, idle)
    conditions, taken = reader.program.shown, []
    for index, name in enumerate(map(str, map(wrap, shown.symbols))):
        if PREFIX in name:
            taken.append((name, conditions[index]))
            conditions[index] = -assembly.logic.true
    return assembly.totals(taken, shows_atoms, never_asked), {*assembly.given, *assembly.tests}


def keep_totals(
    grounding: Grounding, part: bytes, relocate: Callable[[str], str], has_costs: bool
) -> None:
    session, grounder = grounding.session, grounding.grounder
    totals, defined = _assemble(session.reader, grounding.shown, part, relocate, False)
    session.program.totals = totals
    session.externals.forget(defined)
    session.number_new_atoms()
    grounder.reader.totals = KeptTotals(totals, grounder.atom_reader, has_costs)
