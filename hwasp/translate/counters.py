"""An inequality as a sequential counter, whose partial sums give learning something to name.

The terms from one on reach a weight if the later ones do without it, or if it is true and they
reach the rest. A learnt clause over such a sum stands for every way of reaching it, where a reason
from `Weights` names just one. Only sums that can be asked for and can be reached get a variable.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE, TRUE
    from hwasp.propagators.inequality import Inequality
    from hwasp.translate.cnf import Cnf
    from hwasp.vectors import IntVec, LongVec


class Counters:
    def __init__(self, cnf: Cnf) -> None:
        self.cnf = cnf
        # For each term, in rising order, the weights that may be asked of it and the later ones.
        self.needs = LongVec()
        self.starts = IntVec()
        self.nodes = IntVec()  # by need: the literal that says that it is reached
        self.clause = IntVec([FALSE, FALSE, FALSE])

    def write(self, inequality: Inequality) -> None:
        """Each new variable says exactly that the terms from one on reach a certain weight."""
        self.list_needs(inequality)
        self.nodes.grow(self.needs.size, FALSE)
        for term in range(inequality.literals.size - 1, -1, -1):
            lit, weight = inequality.literals.data[term], inequality.weights.data[term]
            for place in range(self.starts.data[term], self.starts.data[term + 1]):
                need = self.needs.data[place]
                without = self.node(term + 1, need)
                with_it = TRUE if need <= weight else self.node(term + 1, need - weight)
                node = self.cnf.add_variable()
                self.nodes.data[place] = node
                self.add(node, without ^ 1, FALSE)
                self.add(node, lit ^ 1, with_it ^ 1)
                self.add(node ^ 1, with_it, FALSE)
                self.add(node ^ 1, lit, without)
        self.add(self.nodes.data[0], FALSE, FALSE)

    def list_needs(self, inequality: Inequality) -> None:
        """Each term's are those of the one before, with and without its weight."""
        needs = self.needs
        needs.size = self.starts.size = 0
        self.starts.push(0)
        needs.push(inequality.bound)
        remaining = inequality.total
        for term in range(inequality.literals.size):
            weight = inequality.weights.data[term]
            remaining -= weight
            kept = spent = self.starts.data[term]
            end = needs.size
            self.starts.push(end)
            while kept < end:
                if spent < end and needs.data[spent] - weight <= needs.data[kept]:
                    need = needs.data[spent] - weight
                    spent += 1
                else:
                    need = needs.data[kept]
                    kept += 1
                if 0 < need <= remaining and (
                    needs.size == end or needs.data[needs.size - 1] < need
                ):
                    needs.push(need)
        self.starts.push(needs.size)

    def node(self, term: int, need: int) -> int:
        low, high = self.starts.data[term], self.starts.data[term + 1]
        while low < high:
            middle = (low + high) >> 1
            if self.needs.data[middle] == need:
                return self.nodes.data[middle]
            if self.needs.data[middle] < need:
                low = middle + 1
            else:
                high = middle
        return FALSE

    def add(self, first: int, second: int, third: int) -> None:
        self.clause.data[0], self.clause.data[1], self.clause.data[2] = first, second, third
        self.cnf.add(self.clause)
