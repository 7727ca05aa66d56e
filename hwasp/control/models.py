"""An answer as clingo's `Model`. It keeps its values, and so stays readable after the call."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import clingo
from clingo import ModelType, Symbol
from clingo.solving import _SymbolSequence

from hwasp.control.grounding import Grounding, Literal
from hwasp.core.constants import TRUE
from hwasp.engine.answers import Assignment
from hwasp.engine.solver_call import SolverCall
from hwasp.errors import ControlError
from hwasp.reasoning.projection import judged_conditions
from hwasp.vectors import ByteVec, IntVec

TYPES = {"brave": ModelType.BraveConsequences, "cautious": ModelType.CautiousConsequences}


class _Symbols(_SymbolSequence):
    def __iter__(self) -> Iterator[Symbol]:
        return map(Symbol, self._p_symbols)


class SolveControl(clingo.SolveControl):
    def __init__(self, call: SolverCall, grounding: Grounding) -> None:
        self._call = call
        self._grounding = grounding

    def add_clause(self, literals: Iterable[Literal]) -> None:
        """It holds for the rest of this call."""
        search, clause = self._call.reasoner.search if self._call.reasoner else None, IntVec()
        if self._call.has_ended or search is None:
            raise ControlError("a clause cannot be added after the call has ended")
        for literal in literals:
            if number := self._grounding.number_of(literal):
                clause.push(self._grounding.session.literal(number))
            elif isinstance(literal, int) or not literal[1]:  # 0, or that no such atom is false
                return
        search.waiting.append(clause)

    @property
    def symbolic_atoms(self) -> clingo.SymbolicAtoms:
        return self._grounding.atoms


class Model(clingo.Model):
    """Its private names are mangled, since libraries derive from it."""

    def __init__(
        self, call: SolverCall, grounding: Grounding, values: ByteVec, extension: list[Symbol]
    ) -> None:
        """`values` are those of the trail that held it, and `extension` takes what is added."""
        assert call.found is not None and call.reasoner is not None
        self.__call = call
        self.__reasoner = call.reasoner
        self.__session = grounding.session
        self.__grounding = grounding
        self.__vocabulary = grounding.vocabularies.current()
        self.__found = call.found
        self.__extension = extension
        self.__number = call.optimal_count or call.count  # as in clingo
        self.__estimate = call.reasoner.estimate
        if self.__found.consequences is None:
            self.__values = values

    @cached_property
    def __values(self) -> ByteVec:
        """By the solver's literal. Of consequences, only those so far are true."""
        values = ByteVec()
        values.grow(len(self.__session.solver.trail.values), 0)
        for lit in (TRUE, *map(self.__judged.__getitem__, self.__estimate)):
            values[lit] = 1
        return values

    @property
    def __is_final(self) -> bool:
        """Whether the search has shown that no other answer follows."""
        call = self.__call
        return call.has_ended and call.found is self.__found and call.findings().exhausted

    def __is_open(self, lit: int) -> bool:
        """Whether a further answer may change that it is a consequence, or is none."""
        if self.__found.consequences is None or self.__is_final:
            return False
        is_held, trail = self.__current_values()[lit] > 0, self.__session.solver.trail
        if self.type == ModelType.BraveConsequences:
            return not (is_held or trail.is_fixed(lit ^ 1))
        return is_held and not trail.is_fixed(lit)

    @cached_property
    def __conditions(self) -> IntVec:
        return judged_conditions(self.__session.program, self.__call.options)

    @cached_property
    def __judged(self) -> list[int]:
        return self.__session.translation.literals(self.__conditions).tolist()

    @cached_property
    def __judged_numbers(self) -> set[int]:
        return set(map(self.__session.number_of, self.__conditions))

    @property
    def __scope(self) -> set[int] | None:
        """The numbers of the projected atoms, if these are consequences about them alone."""
        if self.__found.consequences is None or self.__conditions is self.__session.program.shown:
            return None
        return self.__judged_numbers

    def __current_values(self) -> ByteVec:
        self.__values.grow(len(self.__session.solver.trail.values), 0)
        return self.__values

    def contains(self, atom: Symbol) -> bool:
        if totals := self.__grounding.grounder.reader.totals:
            totals.check_symbol(atom)
        number = self.__vocabulary.number_of(atom._rep)
        return bool(number) and self.is_true(number)

    def extend(self, symbols: Iterable[Symbol]) -> None:
        self.__extension += symbols

    def is_true(self, literal: int) -> bool:
        if not literal:  # of a theory directive, or of an empty condition
            return True
        if self.__scope is not None and literal not in self.__scope:
            return False
        return bool(self.__current_values()[self.__session.literal(literal)] > 0)

    def is_consequence(self, literal: int) -> bool | None:
        lit = self.__session.literal(literal)
        # The output statement of a fact does not name its atom.
        is_shown_fact = (
            lit == TRUE
            and literal > 0
            and self.__conditions is self.__session.program.shown
            and self.__vocabulary.shows(literal)
        )
        if not (literal in self.__judged_numbers or is_shown_fact):
            return False
        return None if self.__is_open(lit) else self.is_true(literal)

    def symbols(
        self,
        atoms: bool = False,
        terms: bool = False,
        shown: bool = False,
        theory: bool = False,
        complement: bool = False,
    ) -> Sequence[Symbol]:
        vocabulary, found = self.__vocabulary, array("q")
        values, scope = self.__current_values(), self.__scope
        totals = self.__grounding.grounder.reader.totals
        if totals and (atoms or terms or complement):
            totals.refuse("a model can list only what is shown")
        if atoms or shown:
            listing = vocabulary.atoms if atoms else vocabulary.shown_atoms
            true = listing.true(values, scope)
            found.extend(listing.others(true, vocabulary.undefined) if complement else true)
        if terms or shown:
            true = vocabulary.terms.true(values, scope)
            found.extend(
                dict.fromkeys(vocabulary.terms.others(true, set()) if complement else true)
            )
        if totals and shown:
            found.extend(totals.shown_symbols(self.__found.totals, set(found)))
        if theory:
            found.extend(symbol._rep for symbol in self.__extension)
        return _Symbols(found)  # type: ignore[no-untyped-call]

    def __repr__(self) -> str:
        return f"Model({self})"

    @property
    def context(self) -> clingo.SolveControl:
        return SolveControl(self.__call, self.__grounding)

    @property
    def cost(self) -> list[int]:
        return list(self.__found.costs)

    @property
    def values(self) -> Assignment:
        """From the text of each shown integer variable to its value."""
        return self.__call.assignment(self.__found)

    @property
    def priority(self) -> list[int]:
        return list(self.__reasoner.question.priorities)

    @property
    def number(self) -> int:
        return self.__number

    @property
    def optimality_proven(self) -> bool:
        is_cheapest = self.__found.costs == self.__call.costs
        return self.__found.optimal or (
            self.__is_final and self.__reasoner.optimising and is_cheapest
        )

    @property
    def thread_id(self) -> int:
        return 0

    @property
    def type(self) -> ModelType:
        if self.__found.consequences is None:
            return ModelType.StableModel
        return TYPES[self.__call.options.enum_mode]
