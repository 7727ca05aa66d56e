"""Choose all atoms but one, one at a time, then unroll them; print the seconds of both steps."""

from time import perf_counter

from hwasp import AddClause, Assignment, Atoms, Driver, Response, Unroll


class Chooser(Driver):
    def on_atoms(self, atoms: Atoms) -> None:
        self.literals = list(atoms["p/1"].values())[1:]
        self.start = self.unrolled = 0.0

    def get_choice(self, assignment: Assignment) -> Response:
        if not self.start:
            self.start = perf_counter()
        if self.literals:
            return self.literals.pop()
        if not self.unrolled:
            self.unrolled = perf_counter()
            return Unroll()
        print("seconds", self.unrolled - self.start, perf_counter() - self.unrolled)
        return AddClause([])

    def on_unroll_lit(self, lit: int) -> None:
        pass
