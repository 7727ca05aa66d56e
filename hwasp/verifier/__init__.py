"""`--verify`: check answers against the ground program, with none of the search's code."""

from collections.abc import Collection, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

from hwasp.errors import VerificationError
from hwasp.program.integers import Values
from hwasp.program.program import Program
from hwasp.pulse import Pulse, idle
from hwasp.verifier.integers import Evaluation
from hwasp.verifier.minimality import find_unfounded_set
from hwasp.verifier.reduct import Reduct

MOST_NAMES = 10  # in one list of a message


class Verifier:
    def __init__(self, program: Program, pulse: Pulse = idle, given: Collection[int] = ()) -> None:
        """The `given` atoms need no rule to be true, as externals do not."""
        self.given = given
        self.program = program
        self.pulse = pulse

    def check(
        self, true_atoms: Collection[int], costs: Sequence[int] | None = None, values: Values = ()
    ) -> None:
        """Raise VerificationError unless these atoms are an answer set, with these costs if any."""
        fault = self.find_fault(true_atoms, costs, values)
        if fault:
            raise VerificationError(f"an answer failed verification: {fault}")

    def find_fault(
        self, true_atoms: Collection[int], costs: Sequence[int] | None, values: Values = ()
    ) -> str | None:
        if true_atoms and not 1 <= min(true_atoms) <= max(true_atoms) <= self.program.atom_count:
            return "it holds an atom that the program does not have"
        reduct = Reduct(self.program, true_atoms, self.pulse)
        if violated := reduct.collect_rules():
            head, body = violated
            return f"it violates the rule `{self.names(head, '; ')} :- {self.names(body)}.`"
        for atom in self.given:
            reduct.grant(atom)
        if unsupported := reduct.unsupported_atom():
            return f"no rule supports {self.names([unsupported])}"
        if not reduct.derive() and (unfounded := find_unfounded_set(reduct.rest(), self.pulse)):
            return f"it is not minimal: the reduct has a model without {self.names(unfounded)}"
        if self.program.lazy:
            from hwasp.verifier.lazy_rules import find_lazy_fault

            if fault := find_lazy_fault(self.program, true_atoms):
                return fault
        if has_cycle(reduct.true_edges()):
            return "its #edge statements form a cycle"
        actual = reduct.costs() if costs else []
        if self.program.integers:
            evaluation = Evaluation(self.program.integers, true_atoms, values)
            if fault := evaluation.find_fault():
                return fault
            if costs:
                evaluation.add_costs(actual, sorted(self.program.priorities, reverse=True))
        if costs and list(costs) != actual:
            return f"its costs are {actual}, not {list(costs)}"
        return None

    def names(self, literals: Sequence[int], separator: str = ", ") -> str:
        positions = {condition: index for index, condition in enumerate(self.program.shown)}

        def name(atom: int) -> str:
            shown = atom in positions
            return self.program.shown_names[positions[atom]] if shown else f"<atom {atom}>"

        names = [name(lit) if lit > 0 else f"not {name(-lit)}" for lit in literals[:MOST_NAMES]]
        return separator.join(names + ["..."] * (len(literals) > MOST_NAMES))


def has_cycle(edges: Iterable[tuple[int, int]]) -> bool:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for source, target in edges:
        sorter.add(target, source)
    try:
        sorter.prepare()
    except CycleError:
        return True
    return False
