"""Look for a smaller model of the reduct, among the atoms that derivation alone left open.

If some set of atoms can be removed, then so can one within a strongly connected component. So each
component is a problem of its own. One without head cycles falls to propagation alone.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hwasp.pulse import Pulse
from hwasp.verifier.inequalities import Inequalities


class OpenRule(NamedTuple):
    head: list[int]
    terms: list[tuple[int, int]]  # (body atom, weight)...
    spare: int  # the weight that the body can lose and still hold


def find_unfounded_set(rules: list[OpenRule], pulse: Pulse) -> list[int]:
    """Empty if there is none. Each atom of the rules must be the head of one."""
    # Rule i is the node ~i, between its head and its body.
    successors: dict[int, list[int]] = defaultdict(list)
    for index, rule in enumerate(rules):
        successors[~index] = [atom for atom, _ in rule.terms]
        for atom in rule.head:
            successors[atom].append(~index)
    for component in components(successors):
        pulse()
        atoms = {node for node in component if node > 0}
        if len(component) > 1:  # a supported atom on no cycle cannot be removed
            defining = {node for atom in atoms for node in successors[atom]}
            if removed := removable(atoms, [rules[~node] for node in defining], pulse):
                return removed
    return []


def removable(atoms: set[int], rules: list[OpenRule], pulse: Pulse) -> list[int]:
    """Some of the atoms, such that the rules hold without them. A true literal means removed."""
    problem = Inequalities(atoms, pulse)
    problem.require(dict.fromkeys(atoms, 1), 1)
    for head, terms, spare in rules:
        if atoms.issuperset(head):
            # A head atom stays, or the body loses more than it can spare.
            weights = Counter({-atom: spare + 1 for atom in head})
            for atom, weight in terms:
                if atom in atoms:
                    weights[atom] += weight
            problem.require(weights, spare + 1)
    return sorted(lit for lit in problem.solve() if lit > 0)


def components(successors: Mapping[int, list[int]]) -> Iterator[list[int]]:
    """The strongly connected components, by the path-based algorithm, without recursion."""
    positions: dict[int, int] = {}  # on the stack, or -1 once the node has a component
    stack: list[int] = []
    boundaries: list[int] = []
    path = [(-1, iter(successors))]
    while path:
        position, remaining = path[-1]
        for node in remaining:
            if node not in positions:
                positions[node] = len(stack)
                boundaries.append(len(stack))
                path.append((len(stack), iter(successors[node])))
                stack.append(node)
                break
            while 0 <= positions[node] < boundaries[-1]:
                boundaries.pop()
        else:
            path.pop()
            if boundaries and boundaries[-1] == position:
                component = stack[boundaries.pop() :]
                del stack[position:]
                positions.update(dict.fromkeys(component, -1))
                yield component
