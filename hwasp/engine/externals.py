"""Which atoms are external, and the value of each. The values become assumptions."""

from hwasp.program.constants import EXTERNAL_FALSE, EXTERNAL_RELEASE, EXTERNAL_TRUE

SIGNS = {EXTERNAL_TRUE: 1, EXTERNAL_FALSE: -1}


class Externals:
    def __init__(self) -> None:
        self.atoms: dict[int, None] = {}  # in the order of declaration
        self.assumed: dict[int, int] = {}  # the literal of each one that is not free
        self.declared: list[int] = []  # in this step
        self.released: set[int] = set()  # in this step, whose rules may still define them

    def assign(self, atom: int, value: int, is_new: bool) -> None:
        """As in clingo, it declares a new atom, and leaves an older one that is not external."""
        if atom not in self.atoms:
            if not is_new:
                return
            self.atoms[atom] = None
            self.declared.append(atom)
        if value == EXTERNAL_RELEASE:
            self.released.add(atom)
        elif value in SIGNS:
            self.assumed[atom] = SIGNS[value] * atom
        else:
            self.assumed.pop(atom, None)

    def forget(self, atoms: set[int]) -> None:
        """Of the open step, which are to get rules of our own."""
        self.declared = [atom for atom in self.declared if atom not in atoms]
        for atom in atoms:
            self.atoms.pop(atom, None)
            self.assumed.pop(atom, None)

    def end_step(self, defined: set[int]) -> set[int]:
        """Returns the atoms that are false from now on."""
        for atom in self.released | defined:
            del self.atoms[atom]
            self.assumed.pop(atom, None)
        released, self.released, self.declared = self.released, set(), []
        return released - defined
