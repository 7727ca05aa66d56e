"""clingo's propagators in the calls of a `Control`."""

from bisect import bisect_left
from collections.abc import Iterator

import clingo

from hwasp.control.atoms import SymbolicAtoms
from hwasp.control.grounding import Grounding
from hwasp.control.theory import numbered_atoms
from hwasp.core.constants import FALSE, TRUE
from hwasp.engine.call import Call, Plugin
from hwasp.hosts.clingo.registered import Registered
from hwasp.pulse import idle
from hwasp.reasoning.search import Search
from hwasp.vectors import IntVec


class AtomsForInit(SymbolicAtoms):
    """It finds again what it has found once, since clingo might not have deleted that atom."""

    def __init__(self, atoms: SymbolicAtoms) -> None:
        vars(self).update(vars(atoms))
        self._found: dict[int, clingo.SymbolicAtom] = {}

    def __getitem__(self, symbol: clingo.Symbol) -> clingo.SymbolicAtom | None:
        atom = super().__getitem__(symbol)
        if atom is not None and atom.literal:
            self._found[symbol._rep] = atom
        return self._found.get(symbol._rep, atom)


class Propagators(Plugin):
    """It is also their `Stage`."""

    constrains = True

    def __init__(self, grounding: Grounding) -> None:
        self._grounding = grounding
        self._session = grounding.session
        self._atoms = AtomsForInit(grounding.atoms)
        self.solver = self._session.solver
        self.weights = self._session.translator.weights
        self.registered = Registered(self)
        # As in clasp, the facts of each step share a literal, so that their watches fire anew.
        self._step_ends: list[int] = []
        self._truths: list[int] = []

    def symbolic_atoms(self) -> clingo.SymbolicAtoms:
        return self._atoms

    def theory_atoms(self) -> Iterator[clingo.TheoryAtom]:
        return numbered_atoms(self._grounding)

    def solver_literal(self, program_literal: int) -> int:
        if not program_literal:  # of a theory directive, or of an empty condition
            return TRUE
        lit = self._session.literal(program_literal)
        if lit in (TRUE, FALSE):
            step = bisect_left(self._step_ends, self._session.atom_of(abs(program_literal)))
            return self._truths[min(step, len(self._truths) - 1)] ^ lit
        return lit

    def add_cost(self, lit: int, weight: int, priority: int) -> None:
        program = self._session.program
        for item in (priority, self._session.atom_for(lit), weight):
            program.minimize.push(item)
        program.priorities.add(priority)

    def before_call(self, call: Call) -> None:
        session = self._session
        atom_count = session.program.atom_count
        if not self._truths or atom_count > self._step_ends[-1]:
            self._truths.append(self.solver.add_variable() if self._truths else TRUE)
            self._step_ends.append(atom_count)
            self.solver.add_clause(IntVec(self._truths[-1:]))
        try:
            self.registered.initialise()
        finally:
            session.settle()
        if session.program.atom_count > atom_count:  # so that drivers learn of the new costs
            session.reopen_step()
            session.end_step(call.options, idle)

    def on_search(self, call: Call, search: Search) -> None:
        search.may_reuse_variables = False
        search.has_own_clauses = True
        self.registered.attach(search, self._session.checkpoint)

    def after_search(self, call: Call) -> None:
        self.registered.detach()
