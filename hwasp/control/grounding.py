"""Carries the grounder's output to a session."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NoReturn, TypeAlias

import clingo

from hwasp.control.atoms import SymbolicAtoms
from hwasp.control.cleanup import Cleanup
from hwasp.control.grounder import SOLVERS_OVERFLOW, Grounder
from hwasp.control.journal import Ground
from hwasp.control.names import StepNames
from hwasp.control.tap import ShownSymbols, Tap
from hwasp.control.vocabulary import Vocabularies, Vocabulary
from hwasp.engine.growing_session import GrowingSession
from hwasp.errors import InputError, ProgramError
from hwasp.grounding.wrapped_bounds import OVERFLOW, mend_bounds
from hwasp.program.theory import Theory

Literal: TypeAlias = tuple[clingo.Symbol, bool] | int


class Grounding:
    def __init__(self, grounder: Grounder, tap: Tap, session: GrowingSession) -> None:
        self.grounder = grounder
        self.tap = tap
        self.session = session
        self.journal = grounder.reader.journal
        self.solved_theory: Theory | None = None  # the latest that a call has had
        self.shown = session.program.shown_names = ShownSymbols(session.reader.names)
        self.vocabularies = Vocabularies(partial(Vocabulary, grounder, self.shown, session))
        self.cleanup = Cleanup(grounder, session)
        self._unheard: list[tuple[int, int]] = []  # while clingo's solver is cut off
        self._unheard_before_call = 0
        names = StepNames(grounder, session.numbering, session.warn)
        session.program.name_atoms, session.name_number = names.refreshed, names.name_number
        session.has_grounder = True

    @cached_property
    def atoms(self) -> SymbolicAtoms:
        return SymbolicAtoms(self.grounder, self.session)

    def number_of(self, literal: Literal) -> int:
        """Signed. An unknown atom gets 0."""
        if isinstance(literal, int):
            return literal
        if totals := self.grounder.reader.totals:
            totals.check_symbol(literal[0])
        number = self.grounder.atom_reader.number_of(literal[0]._rep)
        return number if literal[1] else -number

    def why_not_again(self, step: Ground) -> str | None:
        """Why the grounder cannot start the first step again."""
        if self.cleanup.is_observed:
            return "an observer wants every rule"
        if self.session.program.atom_count:
            return "an atom was declared external before it"
        return self.journal.why_not_again(step)

    def open_text(self) -> None:
        """Before the grounder reads more."""
        self.vocabularies.retire()
        if self.grounder.is_cut_off():
            self._restore_solver()

    def _restore_solver(self) -> None:
        """It hears of the externals in the steps in which it would have."""
        try:
            self.grounder.restore_solver()
        except RuntimeError as error:
            self.session.changing.is_unfinished = True
            self._raise(error)
        for number, value in self._unheard[: self._unheard_before_call]:
            self.grounder.tell_external(number, value)
        for number, value in self._unheard[self._unheard_before_call :]:
            self.cleanup.open_step()
            self.grounder.tell_external(number, value)
        self._unheard.clear()

    def open_step(self) -> None:
        """Before the grounder puts out a statement."""
        self.open_text()
        self.cleanup.open_step()

    def run(self, method: Callable[..., object], *arguments: object) -> None:
        """Reads what the grounder puts out meanwhile, as clingo's solver does even if it fails."""
        try:
            method(*arguments)
        except (RuntimeError, InputError) as error:
            self.take()
            if "redefinition of atom" in str(error):  # clingo may lack the atom's name
                self.session.refuse_redefinition()
            self._raise(error)
        finally:
            self.take()

    def _raise(self, error: RuntimeError | InputError) -> NoReturn:
        if SOLVERS_OVERFLOW in str(error):
            raise ProgramError(OVERFLOW) from None
        self.grounder.reader.raise_truly(error)

    def note_call(self) -> None:
        self._unheard_before_call = len(self._unheard)
        self.cleanup.note_call()
        if not self.session.has_news:  # or it was stopped before it had the step
            self.solved_theory = self.session.program.theory

    def tell_grounder(self, number: int, value: int) -> None:
        """Of the value of an external atom."""
        if self.grounder.is_cut_off():
            self._unheard.append((number, value))
        else:
            self.open_step()
            self.take()
            self.grounder.tell_external(number, value)

    def take(self) -> None:
        if text := self.grounder.take():
            self.cleanup.has_statements = True
            self.tap.put(text)
            start = len(self.session.program.weight_rules)
            try:
                self.session.read(self.session.reader.read_statements)
            except InputError as error:
                cause = str(error).split(": ", 1)[1]
                raise ProgramError(f"in a ground statement: {cause}") from None
            finally:
                self.shown.catch_up()
                if self.session.program.theory:
                    self.session.program.theory.place = ""  # the user never sees these lines
            self._mend(start)

    def _mend(self, start: int) -> None:
        try:
            mend_bounds(self.session.program, start, True)
        except InputError as error:
            self.session.changing.is_unfinished = True
            raise ProgramError(str(error)) from None

    def end_observed_step(self, assumptions: list[int]) -> None:
        self.cleanup.end_step(assumptions)
        self.grounder.sheet.take()  # the assumptions, which the caller has
