"""An answer as clingo's `Model`. It keeps its values, and so stays readable after the call."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import clingo
from clingo import ModelType, Symbol
from clingo.solving import _SymbolSequence

from hwasp.control.errors import ControlError
from hwasp.control.grounding import Grounding, Literal
from hwasp.control.solving import Solving
from hwasp.core.constants import TRUE
from hwasp.reasoning.projection import judged_conditions
from hwasp.vectors import ByteVec, IntVec

TYPES = {"brave": ModelType.BraveConsequences, "cautious": ModelType.CautiousConsequences}


class SolveControl(clingo.SolveControl):
    def __init__(self, solving: Solving, grounding: Grounding) -> None:
        self._solving = solving
        self._grounding = grounding

    def add_clause(self, literals: Iterable[Literal]) -> None:
        """It holds for the rest of this call."""
        call, clause = self._solving.call, IntVec()
        if self._solving.has_ended or call is None or call.search is None:
            raise ControlError("a clause cannot be added after the call has ended")
        for literal in literals:
            if number := self._grounding.number_of(literal):
                clause.push(self._solving.session.literal(number))
            elif not (isinstance(literal, int) or literal[1]):
                return
        call.search.waiting.append(clause)

    @property
    def symbolic_atoms(self) -> clingo.SymbolicAtoms:
        return self._grounding.atoms


class Model(clingo.Model):
    def __init__(self, solving: Solving, grounding: Grounding) -> None:
        assert solving.found is not None and solving.call is not None
        self._solving = solving
        self._call = solving.call
        self._session = solving.session
        self._grounding = grounding
        self._vocabulary = grounding.vocabulary
        self._found = solving.found
        self._extension = solving.extension
        self._number = solving.optimal_count or solving.count  # as in clingo
        self._estimate = solving.call.estimate
        if self._found.consequences is None:
            self._values = solving.values

    @cached_property
    def _values(self) -> ByteVec:
        """By the solver's literal. Of consequences, only those so far are true."""
        values = ByteVec()
        values.grow(len(self._session.solver.trail.values), 0)
        for lit in (TRUE, *map(self._judged.__getitem__, self._estimate)):
            values[lit] = 1
        return values

    @property
    def _is_final(self) -> bool:
        """Whether the search has shown that no other answer follows."""
        solving = self._solving
        return solving.has_ended and solving.found is self._found and solving.outcome().exhausted

    def _is_open(self, lit: int) -> bool:
        """Whether a further answer may change that it is a consequence, or is none."""
        if self._found.consequences is None or self._is_final:
            return False
        is_held, trail = self._current_values()[lit] > 0, self._session.solver.trail
        if self.type == ModelType.BraveConsequences:
            return not (is_held or trail.is_fixed(lit ^ 1))
        return is_held and not trail.is_fixed(lit)

    @cached_property
    def _conditions(self) -> IntVec:
        return judged_conditions(self._session.program, self._solving.options)

    @cached_property
    def _judged(self) -> list[int]:
        return self._session.translation.literals(self._conditions).tolist()

    @cached_property
    def _judged_numbers(self) -> set[int]:
        return set(map(self._session.number_of, self._conditions))

    def _current_values(self) -> ByteVec:
        self._values.grow(len(self._session.solver.trail.values), 0)
        return self._values

    def contains(self, atom: Symbol) -> bool:
        return self.is_true(self._grounding.number_of((atom, True)))

    def extend(self, symbols: Iterable[Symbol]) -> None:
        self._extension += symbols

    def is_true(self, literal: int) -> bool:
        return bool(self._current_values()[self._session.literal(literal)] > 0)

    def is_consequence(self, literal: int) -> bool | None:
        lit = self._session.literal(literal)
        # The output statement of a fact does not name its atom.
        is_shown_fact = (
            lit == TRUE
            and literal > 0
            and self._conditions is self._session.program.shown
            and self._vocabulary.shows(literal)
        )
        if not (literal in self._judged_numbers or is_shown_fact):
            return False
        return None if self._is_open(lit) else self.is_true(literal)

    def symbols(
        self,
        atoms: bool = False,
        terms: bool = False,
        shown: bool = False,
        theory: bool = False,
        complement: bool = False,
    ) -> Sequence[Symbol]:
        vocabulary, found = self._vocabulary, []
        if atoms or shown:
            listing = vocabulary.atoms if atoms else vocabulary.shown_atoms
            found += listing.select(self._current_values(), complement)
        if terms or shown:
            found += dict.fromkeys(vocabulary.terms.select(self._current_values(), complement))
        if theory:
            found += [symbol._rep for symbol in self._extension]
        return _SymbolSequence(found)  # type: ignore[no-untyped-call]

    def __repr__(self) -> str:
        return f"Model({self})"

    @property
    def context(self) -> clingo.SolveControl:
        return SolveControl(self._solving, self._grounding)

    @property
    def cost(self) -> list[int]:
        return list(self._found.costs)

    @property
    def priority(self) -> list[int]:
        return self._call.priorities

    @property
    def number(self) -> int:
        return self._number

    @property
    def optimality_proven(self) -> bool:
        return self._found.optimal or (self._is_final and self._call.optimising)

    @property
    def thread_id(self) -> int:
        return 0

    @property
    def type(self) -> ModelType:
        if self._found.consequences is None:
            return ModelType.StableModel
        return TYPES[self._solving.options.enum_mode]
