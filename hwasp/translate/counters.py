"""An inequality as a sequential counter, whose partial sums give learning something to name.

The terms from one on reach a weight if the later ones do without it, or if it is true and they
reach the rest. A learnt clause over such a sum stands for every way of reaching it, where a reason
from `Weights` names just one. Only sums that can be asked for and can be reached get a variable.
"""

from hwasp.core.constants import FALSE, TRUE
from hwasp.propagators.inequality import Inequality
from hwasp.translate.cnf import Cnf
from hwasp.vectors import IntVec


def write_counter(inequality: Inequality, cnf: Cnf) -> None:
    """Each new variable says exactly that the terms from one on reach a certain weight."""
    terms = list(zip(inequality.literals, inequality.weights, strict=True))
    layers = [{inequality.bound}]
    remaining = inequality.total
    for _, weight in terms[:-1]:
        remaining -= weight
        needs = {need - spent for need in layers[-1] for spent in (0, weight)}
        layers.append({need for need in needs if 0 < need <= remaining})
    reached: dict[int, int] = {}
    for (lit, weight), needs in zip(reversed(terms), reversed(layers), strict=True):
        later, reached = reached, {}
        for need in sorted(needs):
            without = later.get(need, FALSE)
            with_it = TRUE if need <= weight else later.get(need - weight, FALSE)
            node = reached[need] = cnf.add_variable()
            cnf.add(IntVec([node, without ^ 1]))
            cnf.add(IntVec([node, lit ^ 1, with_it ^ 1]))
            cnf.add(IntVec([node ^ 1, with_it]))
            cnf.add(IntVec([node ^ 1, lit, without]))
    cnf.add(IntVec([reached[inequality.bound]]))
