"""A program that grows by steps, and the one solver that has all of them.

A step stays open from its first statement to the next call. Its atoms may then no longer be
defined, unless they are external. The numbers that go in and out are those of the aspif.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import TYPE_CHECKING

from hwasp.api.single_search import DriverPlan, load_drivers
from hwasp.control.errors import ControlError, ProgramError
from hwasp.control.externals import Externals
from hwasp.core.constants import FALSE, TRUE
from hwasp.formats.externals import defined_externals
from hwasp.formats.steps import StepReader
from hwasp.program.constants import MAX_ATOM
from hwasp.pulse import Pulse, idle
from hwasp.reasoning.configuration import configured_solver, heuristic_statements, plan_for
from hwasp.reasoning.options import Options
from hwasp.translate.excerpt import Excerpt, Extent, extent_of
from hwasp.translate.sieve import Sieve
from hwasp.translate.stepwise import StepwiseSolver, atom_on_crossing_loop, translate_step
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.driving.group import DriverGroup
    from hwasp.program.theory import Theory

# The condition of a theory element is an atom that has no number, and goes by this plus the atom.
CONDITION_BASE = MAX_ATOM


class Relay:
    """The solver's pulse for good, since its parts keep the one that they were built with."""

    def __init__(self) -> None:
        self.pulse: Pulse = idle

    def beat(self) -> None:
        self.pulse()


class Session:
    def __init__(
        self,
        reader: StepReader,
        options: Options,
        drivers: list[DriverPlan],
        warn: Callable[[str], object],
    ) -> None:
        self.reader = reader
        self.program = reader.program
        self.numbering = reader.numbering
        self.warn = warn
        self.name_number: Callable[[int], str] = str  # for messages
        self.stands_in_for_cleanup = False  # the statements come from a grounder that has none
        self.relay = Relay()
        self.solver = configured_solver(options, self.relay.beat)
        self.stepwise = StepwiseSolver(self.program, self.solver)
        self.translation = self.stepwise.translation
        self.externals = Externals()
        self.drivers: DriverGroup | None = None
        if drivers:
            self.drivers = load_drivers(drivers, self.relay.beat)
        self.start = Extent()  # of the open step
        self.has_news = True  # statements other than the values of externals
        self.solved_theory: Theory | None = None  # the latest that a call has had
        self._statement_options: object = None
        self._previewed: Sieve | None = None
        self._priorities: set[int] = set()  # of the earlier steps
        self._lemma_condition = TRUE
        self._is_sound = True

    def read(self, read: Callable[[], object]) -> None:
        """Takes in what one of the reader's methods reads."""
        self.has_news, self._previewed = True, None
        try:
            read()
        finally:
            self._take_externals()

    def assign_external(self, number: int, value: int) -> None:
        self.reader.add_external(number, value)
        self._take_externals()

    def _take_externals(self) -> None:
        for atom, value in self.reader.take_externals():
            self.externals.assign(atom, value, atom > self.start.atoms)

    def is_external(self, atom: int) -> bool:
        if atom not in self.externals.atoms or atom in self.externals.released:
            return False
        return not self.has_news or atom not in self._preview().open_heads

    def is_conflicting(self) -> bool:
        """As far as is known without a search."""
        return self.solver.inconsistent or (self.has_news and self._preview().is_violated())

    def _preview(self) -> Sieve:
        """What the open step comes to so far."""
        self._previewed = self._previewed or self._sieve()
        return self._previewed

    def atom_of(self, number: int) -> int:
        return number - CONDITION_BASE if number > CONDITION_BASE else self.numbering.find(number)

    def literal(self, number: int) -> int:
        """The solver's literal for a signed number. An atom that it does not have is false."""
        atom = self.atom_of(abs(number))
        lit = self.translation.literal(atom) if 0 < atom <= self.start.atoms else FALSE
        return lit ^ (number < 0)

    def literals(self, numbers: IntVec) -> IntVec:
        """The same for many atoms."""
        found: IntVec = self.reader.look_up(numbers, self.translation.atom_literals)
        return found

    def number_of(self, literal: int) -> int:
        """The signed number of a literal of the program."""
        number = self.numbering.number_of(abs(literal))
        return number if literal > 0 else -number

    def atom_for(self, lit: int) -> int:
        """A new atom that stands for a literal of the solver. No step is open."""
        self.translation.atom_literals.push(lit)
        self.program.atom_count = self.numbering.fresh()
        self._begin_step()
        return self.program.atom_count

    def _sieve(self) -> Sieve:
        literals, externals = self.translation.atom_literals, IntVec(self.externals.atoms)
        sieve: Sieve = Sieve(self.program, self.start, literals, self.solver.trail, externals)
        return sieve

    def refuse_redefinition(self) -> None:
        """It drops the rules at fault."""
        self._refuse(self._sieve())

    def _refuse(self, sieve: Sieve) -> None:
        if sieve.redefined and not self.solver.inconsistent:  # which stops fixing atoms
            sieve.drop(False, self.reader.weight_rule_places)
            raise ProgramError(
                f"redefinition of atom {self._name(sieve.redefined)}: an earlier step has defined"
                " it; declare it #external there, or define it in one step"
            )

    def _name(self, atom: int) -> str:
        return self.name_number(self.number_of(atom))

    def end_step(self, options: Options, pulse: Pulse) -> None:
        """Gives the solver what has come. If the pulse raises, the step stays open."""
        if not self._is_sound:
            raise ControlError("an interruption has left the solver in pieces; make a new Control")
        statement_options = options.heuristic_statements, options.dom_mod
        if self.has_news or self.externals.declared:
            self._add_step(options, pulse)
        elif self.externals.released or statement_options != self._statement_options:
            with self.changing():
                self._finish_step(set(), heuristic_statements(self.program, options, idle))
        self._statement_options = statement_options
        self._begin_step()

    def _begin_step(self) -> None:
        self.start, self.has_news, self._previewed = extent_of(self.program), False, None
        self._priorities = set(self.program.priorities)
        self.reader.begin_step()

    def _add_step(self, options: Options, pulse: Pulse) -> None:
        self.reader.end_theory()
        self._take_externals()
        open_heads: set[int] = set()
        if self.start.atoms or self.externals.atoms:
            sieve = self._sieve()
            self._refuse(sieve)
            sieve.drop(True, self.reader.weight_rule_places)
            open_heads = sieve.open_heads
            if self.stands_in_for_cleanup:
                self._drop_dead_priorities(sieve)
        frozen = self._prepare_drivers(pulse)
        statements = heuristic_statements(self.program, options, pulse)
        excerpt = Excerpt(self.program, self.start)
        defined = self._defined(excerpt, open_heads, pulse) if open_heads else set()
        inputs = IntVec(atom for atom in self.externals.declared if atom not in defined)
        excerpt.add_inputs(inputs, defined, self.translation.atom_literals, self.solver.trail)
        plan = plan_for(options, IntVec([*frozen, *statements[1::5]]), statements)
        step = translate_step(excerpt, plan, pulse)
        if looping := atom_on_crossing_loop(self.program, self.start.atoms, defined, pulse):
            raise ProgramError(
                f"{self._name(looping)} lies on a positive loop through several steps, whose atoms"
                " could support each other; ground the rules of the loop in one step"
            )
        with self.changing():
            self.stepwise.add(step)
            self._retire_lemmas()
            self._finish_step(defined, statements)
            self._begin_step()

    def _drop_dead_priorities(self, sieve: Sieve) -> None:
        """A grounder that had been told what is fixed would not have lengthened the costs.

        A term with no number comes from a propagator.
        """
        program = self.program
        if new := program.priorities - self._priorities:
            records = program.minimize.tolist()
            terms = list(zip(records[::3], records[1::3], records[2::3], strict=True))
            alive = {p for p, lit, _ in terms if sieve.may_hold(lit) or not self.number_of(lit)}
            if dead := new.intersection(records[::3]) - alive:
                program.priorities -= dead
                program.minimize.size = 0
                for number in chain.from_iterable(term for term in terms if term[0] not in dead):
                    program.minimize.push(number)

    def _prepare_drivers(self, pulse: Pulse) -> list[int]:
        if self.drivers is None:
            return []
        with self.beating(pulse):
            frozen = self.drivers.prepare(self.program)
        while self.numbering.count() < self.program.atom_count:  # naming may add atoms
            self.numbering.fresh()
        return frozen

    def _retire_lemmas(self) -> None:
        """What a lazy constraint said of fewer atoms, such as that one holds, may be wrong now."""
        if self.drivers and self.drivers.is_lazy():
            if self._lemma_condition != TRUE:
                self.solver.add_clause(IntVec([self._lemma_condition ^ 1]))
            self._lemma_condition = self.solver.add_variable()
            self.drivers.bind_lemmas(self._lemma_condition)

    def _defined(self, excerpt: Excerpt, heads: set[int], pulse: Pulse) -> set[int]:
        """Not every rule for an external atom counts."""
        places = self.reader.weight_rule_places.tolist()
        places[::2] = [place - self.start.rules for place in places[::2]]
        literals, externals = self.translation.atom_literals, set(self.externals.atoms)
        settled = excerpt.settled(literals, self.solver.trail, externals)
        atoms = {excerpt.atom(atom): atom for atom in heads}
        defined = defined_externals(excerpt.program, list(atoms), IntVec(places), settled, pulse)
        return {atoms[atom] for atom in defined}

    def _finish_step(self, defined: set[int], statements: list[int]) -> None:
        for atom in self.externals.end_step(defined):
            self.solver.add_clause(IntVec([self.translation.literal(-atom)]))
        self.stepwise.follow_edges()
        self.stepwise.follow_statements(statements)
        self.stepwise.settle()

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Around what must not be left half done, which a KeyboardInterrupt can do all the same."""
        self._is_sound = False
        yield
        self._is_sound = True

    @contextmanager
    def beating(self, pulse: Pulse) -> Iterator[None]:
        self.relay.pulse = pulse
        try:
            yield
        finally:
            self.relay.pulse = idle

    def take_assumptions(self) -> list[int]:
        """The numbers of the assume statements, which hold for one call."""
        literals = self.reader.assumptions.tolist()
        self.reader.assumptions.size = 0
        return list(map(self.number_of, literals))

    def assumed(self, numbers: Iterable[int]) -> IntVec:
        """The solver's literals for the values of the externals, for the numbers, and our own."""
        literals = self.translation.literals(IntVec(self.externals.assumed.values()))
        for number in numbers:
            literals.push(self.literal(number))
        if self._lemma_condition != TRUE:
            literals.push(self._lemma_condition)
        return literals

    def close(self) -> None:
        if self.drivers:
            self.drivers.close()
