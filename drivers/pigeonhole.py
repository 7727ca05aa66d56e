"""Guess at once that more pigeons than holes have no answer.

The clause is tentative, since a hole may take several: the solver checks it by counting.
"""

from hwasp import AddClause, Assignment, Atoms, Driver, Fallback, Response


class Pigeonhole(Driver):
    needs = ("pigeon/1", "hole/1")

    def on_atoms(self, atoms: Atoms) -> None:
        self.crowded = len(atoms["pigeon/1"]) > len(atoms["hole/1"])

    def get_atoms_to_be_frozen(self, atoms: Atoms) -> list[int]:
        """Simplification would blur which clause is a pigeon's."""
        return [lit for name in atoms if self.crowded for lit in atoms[name].values()]

    def get_choice(self, assignment: Assignment) -> Response:
        return AddClause([], tentative=True) if self.crowded else Fallback()
