"""A2FO, for Combined Configuration: A2F with an order, sources, sinks and path vertices first."""

from _ccp_greedy import orderings
from a2f import A2F

from hwasp import Atoms


class A2FO(A2F):
    def on_atoms(self, atoms: Atoms) -> None:
        super().on_atoms(atoms)
        self.order = next(orderings(self.layout), self.order)
