"""More pigeons than holes have no answer, so say so at once."""

from hwasp import AddClause, Assignment, Atoms, Driver, Fallback, Response


class Pigeonhole(Driver):
    needs = ("pigeon/1", "hole/1")

    def on_atoms(self, atoms: Atoms) -> None:
        self.crowded = len(atoms["pigeon/1"]) > len(atoms["hole/1"])

    def get_choice(self, assignment: Assignment) -> Response:
        return AddClause([]) if self.crowded else Fallback()
