"""The chaos driver, for programs with integers."""

from support.fuzzing.chaos import Chaos


class IntegerChaos(Chaos):
    def check_costs(self, assignment):
        """The weights of literals are only a part of them."""
