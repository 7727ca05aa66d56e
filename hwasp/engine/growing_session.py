"""A program that grows by steps, and the one solver that has all of them.

A step stays open from its first statement to the next call. Its atoms may then no longer be
defined, unless they are external. The numbers that go in and out are those of the aspif.
"""

from collections.abc import Callable, Sequence

from hwasp.core.checkpoint import Checkpoint
from hwasp.core.constants import FALSE, TRUE
from hwasp.core.interfaces import Propagator
from hwasp.engine.drivers import DriverPlan, load_drivers
from hwasp.engine.externals import Externals
from hwasp.engine.session import Session
from hwasp.errors import ControlError, InputError, ProgramError
from hwasp.formats.externals import defined_externals
from hwasp.formats.steps import StepReader
from hwasp.program.constants import MAX_ATOM
from hwasp.program.integer_steps import take_integers
from hwasp.program.theory import Theory
from hwasp.propagators.acyclicity import Acyclicity
from hwasp.propagators.minimality import Minimality
from hwasp.propagators.sums import Sums
from hwasp.propagators.unfounded import Unfounded
from hwasp.propagators.weights import Weights
from hwasp.pulse import Pulse, idle
from hwasp.reasoning.configuration import heuristic_statements, plan_for
from hwasp.reasoning.findings import Assumptions
from hwasp.reasoning.options import Options
from hwasp.reasoning.shown import assigned
from hwasp.translate.census import lowest_head
from hwasp.translate.crossing_loops import atom_on_crossing_loop, atom_on_lazy_loop
from hwasp.translate.excerpt import Excerpt, Extent, extent_of
from hwasp.translate.sieve import Sieve
from hwasp.translate.step import translate_step
from hwasp.vectors import IntVec

# The condition of a theory element is an atom that has no number, and goes by this plus the atom.
CONDITION_BASE = MAX_ATOM
CHEAPEST_FIRST: list[type[Propagator]] = [Weights, Sums, Unfounded, Minimality, Acyclicity]


class Changing:
    """Around what must not be left half done, which a KeyboardInterrupt can do all the same."""

    is_unfinished = False

    def __enter__(self) -> None:
        self.is_unfinished = True

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self.is_unfinished = error is not None
        if isinstance(error, InputError):
            raise ProgramError(str(error)) from None


class GrowingSession(Session):
    """Each call is rolled back, but for what it has learnt."""

    is_final = False

    def __init__(
        self,
        reader: StepReader,
        options: Options,
        drivers: list[DriverPlan],
        warn: Callable[[str], object],
    ) -> None:
        super().__init__(reader.program, options)
        self.reader = reader
        self.numbering = reader.numbering
        self.warn = warn
        self.name_number: Callable[[int], str] = str  # for messages
        self.has_grounder = False  # or else the statements come from a ground file
        self.externals = Externals()
        self.drivers = load_drivers(drivers, self.heartbeat.beat, options.seed)
        self.start = Extent()  # of the open step
        self.lazy_end: Extent | None = None  # of what came with lazy heads or totals
        self._statement_options: object = None
        self._previewed: Sieve | None = None
        self._lemma_condition = TRUE
        self._stand_ins: list[int] = []  # the atoms for literals of the solver
        self.changing = Changing()
        self._read_theory: Theory | None = None

    def read(self, read: Callable[[], object]) -> None:
        """Takes in what one of the reader's methods reads."""
        self.has_news, self._previewed = True, None
        try:
            read()
        finally:
            self._take_externals()

    def remove_costs(self) -> None:
        self.program.minimize.size = 0
        self.program.priorities = set()

    def reopen_step(self) -> None:
        """For statements that have gone straight into the program."""
        self.has_news = True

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
        """The same for many, none of which is a condition."""
        found: IntVec = self.reader.look_up(numbers, self.translation.atom_literals)
        return found

    def fixed(self, numbers: IntVec) -> list[int]:
        """Those that are true for good, and the negations of the false ones. No call is open."""
        values, literals = self.solver.trail.values, self.literals(numbers)
        return [
            numbers[place] * values[literals[place]]
            for place in assigned(literals, values)
            if 0 < (atom := self.numbering.find(numbers[place])) <= self.start.atoms
            and atom not in self.externals.atoms
        ]

    def number_of(self, literal: int) -> int:
        """The signed number of a literal of the program."""
        number = self.numbering.number_of(abs(literal))
        return number if literal > 0 else -number

    def atom_for(self, lit: int) -> int:
        """A new atom that stands for a literal of the solver. No step is open."""
        self.translation.atom_literals.push(lit)
        self.program.atom_count = self.numbering.fresh()
        self._stand_ins.append(self.program.atom_count)
        self._begin_step()
        return self.program.atom_count

    def _sieve(self) -> Sieve:
        literals, inputs = self.translation.atom_literals, IntVec(self.externals.atoms)
        sieve: Sieve = Sieve(self.program, self.start, literals, self.solver.trail, inputs)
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

    def end_step(
        self, options: Options, pulse: Pulse, assumed: Sequence[int] = (), tried: Sequence[int] = ()
    ) -> None:
        """It keeps all atoms. If the pulse raises, the step stays open."""
        if self.changing.is_unfinished:
            raise ControlError(
                "an interruption or an error has left the solver in pieces; make a new Control"
            )
        self.number_new_atoms()
        statement_options = options.heuristic_statements, options.dom_mod
        if self.has_news or self.externals.declared:
            self._add_step(options, pulse)
        elif self.externals.released or statement_options != self._statement_options:
            with self.changing:
                self.translator.follow_statements(heuristic_statements(self.program, options, idle))
                self._finish_step(set())
        self._statement_options = statement_options
        self.reader.begin_step()

    def _begin_step(self) -> None:
        self.start, self.has_news, self._previewed = extent_of(self.program), False, None
        self.reader.begin_step()

    def _add_step(self, options: Options, pulse: Pulse) -> None:
        self.reader.end_theory()
        self._take_externals()
        self._take_integers(options)
        if self.lazy_end:
            self._refuse_lazy_loops(self.lazy_end, pulse)
        open_heads: set[int] = set()
        if self.start.atoms or self.externals.atoms:
            sieve = self._sieve()
            self._refuse(sieve)
            sieve.drop(True, self.reader.weight_rule_places)
            open_heads = sieve.open_heads
        frozen = self._prepare_drivers(pulse)
        statements = heuristic_statements(self.program, options, pulse)
        excerpt = Excerpt(self.program, self.start)
        defined = self._defined(excerpt, open_heads, pulse) if open_heads else set()
        inputs = IntVec(atom for atom in self.externals.declared if atom not in defined)
        excerpt.add_inputs(inputs, defined, self.translation.atom_literals, self.solver.trail)
        plan = plan_for(options, frozen, None, statements)
        step = translate_step(self.program, plan, pulse, excerpt)
        if looping := atom_on_crossing_loop(self.program, self.start.atoms, defined, pulse):
            raise ProgramError(
                f"{self._name(looping)} lies on a positive loop through several steps, whose atoms"
                " could support each other; ground the rules of the loop in one step"
            )
        with self.changing:
            self.translator.add(step)
            self._retire_lemmas()
            self._finish_step(defined)
            self._begin_step()

    def _refuse_lazy_loops(self, end: Extent, pulse: Pulse) -> None:
        """What is lazy was on no positive loop, unless a later rule defines one of its atoms."""
        if (head := lowest_head(self.program, self.start if self.start.atoms else end)) > end.atoms:
            return
        if self.program.totals:
            raise ProgramError(
                f"a later rule defines {self._name(head)}, on which a total may depend; drop --lazy"
            )
        if looping := atom_on_lazy_loop(self.program, pulse):
            raise ProgramError(
                f"a later step puts {self._name(looping)}, the head of a lazy rule, on a positive"
                " loop; ground the rules of the loop together, or give --lazy=no"
            )

    def _take_integers(self, options: Options) -> None:
        settings, is_ground = options.integers, not self.has_grounder
        with self.changing:
            take_integers(self.program, self._read_theory, settings, idle, is_ground)
        self._read_theory = self.program.theory

    def _prepare_drivers(self, pulse: Pulse) -> list[int]:
        if self.drivers is None:
            return []
        with self.beating(pulse):
            frozen = self.drivers.prepare(self.program)
        self.number_new_atoms()
        return frozen

    def number_new_atoms(self) -> None:
        """Those that came straight into the program, as when atoms are named for a driver."""
        while self.numbering.count() < self.program.atom_count:
            self.numbering.fresh()
            self.has_news = True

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

    def _finish_step(self, defined: set[int]) -> None:
        for atom in self.externals.end_step(defined):
            self.solver.add_clause(IntVec([self.translation.literal(-atom)]))
        self.settle()

    def settle(self) -> None:
        self.solver.replace_propagators(sorted(self.solver.propagators, key=_cost_of))
        super().settle()

    def assumptions(self, numbers: Sequence[int] = ()) -> Assumptions:
        """Those of the assume statements, which hold for one call, and then these."""
        if len(stated := self.reader.assumptions):
            numbers, stated.size = [*map(self.number_of, stated), *numbers], 0
        return Assumptions(None, False, numbers)

    def assumed(self, literals: Sequence[int]) -> IntVec:
        if max(map(abs, literals), default=0) > CONDITION_BASE:
            return IntVec(map(self.literal, literals))
        return self.literals(IntVec(literals))

    def base(self, assumed: Sequence[int]) -> IntVec:
        """The values of the externals come first, and our own last."""
        literals = self.translation.literals(IntVec(self.externals.assumed.values()))
        if assumed:
            literals.extend(self.assumed(assumed), 0, len(assumed))
        if self._lemma_condition != TRUE:
            literals.push(self._lemma_condition)
        return literals

    def core_numbers(self, assumptions: Assumptions | None, places: Sequence[int]) -> list[int]:
        """As in clingo, a core may name externals. The next step has not begun."""
        numbers = [*map(self.number_of, self.externals.assumed.values())] if places else []
        numbers += assumptions.base if assumptions else ()
        return [numbers[place] for place in places if place < len(numbers)]

    def inputs(self) -> set[int]:
        return {*self.externals.atoms, *self._stand_ins}

    def given_atoms(self) -> set[int]:
        barred = {-literal for literal in self.externals.assumed.values() if literal < 0}
        return self.inputs() - barred

    def begin_call(self) -> None:
        if self.translator.integers:  # a plugin may have changed the costs
            with self.changing:
                self.translator.integers.follow_costs()
                self.settle()
        if (counters := self.translator.late_counters) and counters.are_to_stay():
            with self.changing:
                counters.write_for_good()
                self.settle()
        self.checkpoint = Checkpoint(self.solver)

    def end_call(self) -> None:
        try:
            if self.drivers:
                self.solver.backtrack(0)
                self.drivers.detach()
        finally:
            with self.changing:
                self.checkpoint.roll_back()


def _cost_of(propagator: Propagator) -> int:
    kind = type(propagator)
    return CHEAPEST_FIRST.index(kind) if kind in CHEAPEST_FIRST else len(CHEAPEST_FIRST)
