"""Joins the clauses of one step, which have variables of their own, to a solver that has others.

An older atom's variable is the solver's for that atom. One that is fixed or eliminated becomes a
constant, and only the rest are added.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE, NO_LITERAL, TRUE
    from hwasp.core.solver import Solver
    from hwasp.translate.cnf import Cnf
    from hwasp.translate.excerpt import Excerpt
    from hwasp.translate.translation import Translation
    from hwasp.vectors import IntVec


class Joint:
    def __init__(self, solver: Solver, cnf: Cnf) -> None:
        """The solver is on level 0."""
        self.solver = solver
        self.cnf = cnf
        self.literals = IntVec()  # the solver's, by the step's
        self.literals.grow(2 * self.cnf.variable_count, NO_LITERAL)
        self.added = IntVec()  # by the step's variable: the solver's if it is new, or else 0
        self.added.grow(self.cnf.variable_count, 0)
        self.clause = IntVec()
        self.clauses = IntVec()  # each is a size and that many free literals
        self.binary_count = self.ternary_count = 0
        self.units = IntVec()

    def match_variables(self, excerpt: Excerpt, step: Translation, whole: Translation) -> None:
        """Gives the new atoms their literals in the `whole`."""
        self.match_constants(step)
        for index in range(excerpt.imports.size):
            lit = step.atom_literals.data[excerpt.new_count + 1 + index]
            self.match(lit, whole.atom_literals.data[excerpt.imports.data[index]])
        self.add_variables()
        for atom in range(1, excerpt.new_count + 1):
            whole.atom_literals.push(self.literals.data[step.atom_literals.data[atom]])

    def match_in_order(self, step: Translation) -> None:
        """For a formula that begins with the solver's variables, all frozen."""
        self.match_constants(step)
        for lit in range(0, 2 * self.solver.trail.variable_count, 2):
            self.match(lit, lit)
        self.add_variables()

    def match_constants(self, step: Translation) -> None:
        for lit in range(0, self.literals.size, 2):
            if self.cnf.values.data[lit] or step.eliminated.data[lit >> 1]:
                self.match(lit, TRUE if self.cnf.values.data[lit] > 0 else FALSE)

    def add_variables(self) -> None:
        count = self.solver.trail.variable_count
        for lit in range(0, self.literals.size, 2):
            if self.literals.data[lit] == NO_LITERAL:
                self.match(lit, 2 * count)
                self.added.data[lit >> 1] = count
                count += 1
        self.solver.grow(count)

    def match(self, lit: int, solver_lit: int) -> None:
        """Makes the two equivalent."""
        if self.literals.data[lit] == NO_LITERAL:
            self.literals.data[lit] = solver_lit
            self.literals.data[lit ^ 1] = solver_lit ^ 1
        else:
            for sign in range(2):
                self.clause.push(self.literals.data[lit] ^ sign)
                self.clause.push(solver_lit ^ sign ^ 1)
                self.keep_clause()

    def keep_clause(self) -> None:
        """Two older atoms may share a variable, so a literal can repeat or meet its complement."""
        incoming = self.solver.incoming
        if incoming.read(self.clause):
            if incoming.literals.size < 2:
                self.units.push(incoming.literals.data[0] if incoming.literals.size else FALSE)
            else:
                self.binary_count += incoming.literals.size == 2
                self.ternary_count += incoming.literals.size == 3
                self.clauses.push(incoming.literals.size)
                self.clauses.extend(incoming.literals, 0, incoming.literals.size)
        self.clause.size = 0

    def add_clauses(self) -> None:
        source = self.cnf.clauses
        start = 0
        while start < source.size:
            end = start + 1 + source.data[start]
            for position in range(start + 1, end):
                self.clause.push(self.literals.data[source.data[position]])
            self.keep_clause()
            start = end
        source.release()
        if self.solver.clauses.watches.pool.size:
            self.solver.clauses.append(self.clauses)
        else:
            self.solver.load(self.clauses)
        if self.cnf.inconsistent:
            self.units.push(FALSE)
        for index in range(self.units.size):
            self.clause.size = 0
            self.clause.push(self.units.data[index])
            self.solver.add_clause(self.clause)


def formula_over(solver: Solver) -> Cnf:
    """One with no clause, but with the solver's variables and what it has fixed."""
    cnf = Cnf()
    for _ in range(1, solver.trail.variable_count):
        cnf.freeze(cnf.add_variable())
    for index in range(solver.trail.literals.size):
        cnf.fix(solver.trail.literals.data[index])
    return cnf
