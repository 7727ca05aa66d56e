"""The choices of chooser.py, made by a propagator on clingo's solver."""

import sys
from time import perf_counter

import clingo


class Chooser:
    def init(self, init: clingo.PropagateInit) -> None:
        atoms = init.symbolic_atoms.by_signature("p", 1)
        self.literals = [init.solver_literal(atom.literal) for atom in atoms][1:]
        self.start = 0.0

    def decide(self, thread: int, assignment: clingo.Assignment, fallback: int) -> int:
        if not self.start:
            self.start = perf_counter()
        if self.literals:
            return self.literals.pop()
        print("seconds", perf_counter() - self.start)
        return fallback


control = clingo.Control()
control.load(sys.argv[1])
control.ground([("base", [])])
control.register_propagator(Chooser())  # type: ignore[arg-type]
control.solve()
