"""Carries the grounder's output to a session."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

import clingo

from hwasp.control.atoms import Cleanup, SymbolicAtoms
from hwasp.control.cost_tuples import CostTuples
from hwasp.control.grounder import Grounder
from hwasp.control.journal import Ground
from hwasp.control.names import StepNames
from hwasp.control.tap import ShownSymbols, Tap, blocks_of
from hwasp.control.vocabulary import Vocabulary
from hwasp.engine.growing_session import GrowingSession
from hwasp.errors import InputError, ProgramError
from hwasp.grounding.clingo_c import check, lib
from hwasp.grounding.symbols import AtomReader
from hwasp.program.theory import Theory

Literal: TypeAlias = tuple[clingo.Symbol, bool] | int


class Grounding:
    vocabulary: Vocabulary  # from the end of the first step on

    def __init__(self, grounder: Grounder, tap: Tap, session: GrowingSession) -> None:
        self.grounder = grounder
        self.tap = tap
        self.session = session
        self.sheet = grounder.sheet
        self.journal = grounder.reader.journal
        self._tuples = CostTuples(session.program)
        self.solved_theory: Theory | None = None  # the latest that a call has had
        self.cleanup = Cleanup(session)
        self.plain_atoms = grounder.symbolic_atoms
        self.atoms = SymbolicAtoms(self.plain_atoms._rep, self.cleanup)
        self.shown = session.program.shown_names = ShownSymbols(session.reader.names)
        self._reader = AtomReader(grounder)
        self._uncleaned_theory: set[int] = set()  # atoms that the open step has grounded
        self._successors: dict[int, int] = {}  # of the atoms that were defined anew
        names = StepNames(grounder, session.numbering, session.warn)
        session.program.name_atoms, session.name_number = names.refreshed, names.name_number
        session.stands_in_for_cleanup = True

    def number_of(self, literal: Literal) -> int:
        """Signed. An unknown atom gets 0."""
        if isinstance(literal, int):
            return literal
        number = self._reader.number_of(literal[0]._rep)
        return number if literal[1] else -number

    @contextmanager
    def taking(self) -> Iterator[None]:
        """Reads what the grounder puts out meanwhile, as clingo's solver does even if it fails."""
        try:
            with self.grounder.reader.true_places():
                yield
        finally:
            self._take()

    @contextmanager
    def grounding(self, call: Ground) -> Iterator[None]:
        self.journal.add(call)
        program = self.session.program
        start, before = len(program.minimize), program.theory
        known = len(before.atoms) if before else 0
        with self.taking():
            yield
        if (theory := program.theory) and self.cleanup.has_run():
            records = theory.atoms[known if theory is before else 0 :]
            self._uncleaned_theory.update(record[0] for record in records)
        self._tuples.take(start, self.session.start.rules)

    def remove_costs(self) -> None:
        self._take()
        self._tuples.remove()
        self.session.remove_costs()

    def note_call(self) -> None:
        if not self.session.has_news:  # or it was stopped before it had the step
            self.solved_theory = self.session.program.theory

    def tell_observers(self, number: int, value: int) -> None:
        """Of the value of an external atom."""
        self._take()
        check(lib.clingo_control_assign_external(self.grounder._rep, number, value))
        self.sheet.take()

    def _take(self) -> None:
        text, lowest_head = self.sheet.take()
        if not text:
            return
        session, reader = self.session, self.session.reader
        heads = set()
        if lowest_head <= reader.highest_older_number:
            heads = set(reader.older_heads(blocks_of(text), session.start.atoms))
            self._probe(heads)
        deleted = sorted(number for number in heads if self.cleanup.value(number) < 0)
        if deleted:
            text += self._renew(deleted)
        sizes = len(session.program.minimize), len(session.program.shown)
        self._read(text)
        if self._successors:
            self._inherit(*sizes)
        externals = session.externals.atoms
        atoms = map(session.numbering.find, heads)
        if any(atom <= session.start.atoms and atom not in externals for atom in atoms):
            session.refuse_redefinition()

    def _read(self, text: bytes) -> None:
        self.grounder.has_begun = True
        self.tap.put(text)
        try:
            self.session.read(self.session.reader.read_statements)
        except InputError as error:
            raise ProgramError(f"in a ground statement: {str(error).split(': ', 1)[1]}") from None
        finally:
            self.shown.catch_up()
            if self.session.program.theory:
                self.session.program.theory.place = ""  # the user never sees these lines

    def _probe(self, numbers: set[int]) -> None:
        """A second definition works in clingo if its solver has happened to fix the atom."""
        session = self.session
        for number in sorted(numbers):
            is_external = session.numbering.find(number) in session.externals.atoms
            if not (is_external or self.cleanup.value(number)):
                with session.changing():
                    is_fixed = session.probe(session.literal(number))
                if not is_fixed:
                    return
                self.cleanup.catch_up()

    def _renew(self, numbers: list[int]) -> bytes:
        """In clingo a deleted atom comes back as a new one. Returns the rules that it would get."""
        numbering, shown = self.session.numbering, self.session.program.shown
        renewed = {numbering.find(number): numbering.renew(number) for number in numbers}
        self._successors |= renewed
        for index, condition in enumerate(shown):
            if condition in renewed and not self.shown.is_term[index]:
                shown[index] = renewed[condition]
        signatures = [(name, n) for name, n, sign in self.plain_atoms.signatures if not sign]
        lines, wanted = [], set(numbers)
        for signature in signatures:
            for negative in self.plain_atoms.by_signature(*signature, False):
                symbol = negative.symbol
                positive = self.plain_atoms[clingo.Function(symbol.name, symbol.arguments)]
                pair = (negative.literal, positive.literal if positive else 0)
                if all(pair) and not wanted.isdisjoint(pair):
                    lines.append(b"\n1 0 0 0 2 %d %d" % pair)
        return b"".join(lines)

    def _inherit(self, minimize_size: int, shown_size: int) -> None:
        """The grounder builds on its earlier costs and terms, unaware that their atoms are gone."""
        program, shown = self.session.program, self.shown

        def successor(literal: int) -> int:
            atom = abs(literal)
            while atom in self._successors:
                atom = self._successors[atom]
            return atom if literal > 0 else -atom

        records = program.minimize.tolist()
        costs = list(zip(records[::3], records[1::3], records[2::3], strict=True))
        withdrawn = set(costs[minimize_size // 3 :])
        for index, (priority, literal, weight) in enumerate(costs[: minimize_size // 3]):
            if literal > 0 and (priority, successor(literal), -weight) in withdrawn:
                program.minimize[3 * index + 1] = successor(literal)
        again = {shown.symbols[i] for i in range(shown_size, len(shown)) if shown.is_term[i]}
        for index in range(shown_size if again else 0):
            if shown.is_term[index] and shown.symbols[index] in again and program.shown[index] > 0:
                program.shown[index] = successor(program.shown[index])

    def end_step(self, assumptions: list[int]) -> None:
        """For the grounder and its observers. clingo does not search."""
        self._take()
        self.session.drop_dead_theory_atoms(self._uncleaned_theory)
        self._uncleaned_theory.clear()
        self.grounder.solve(assumptions)
        self.grounder.pass_on_backends()
        self.sheet.take()  # the assumptions, which the caller has
        self.vocabulary = Vocabulary(self.grounder, self._reader, self.shown, self.session)
        if missing := self.vocabulary.without_output():
            self._read(b"".join(b"\n4 18 %016x00 1 %d" % pair for pair in missing))
