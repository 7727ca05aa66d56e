"""All that the core knows of the code that plugs into it."""

import cython

if not cython.compiled:
    from hwasp.core.constants import DEFAULT_CHOICE
    from hwasp.vectors import IntVec


class Propagator:
    """An inference that runs whenever unit propagation and all earlier propagators are done.

    It reads new literals from the trail itself. It infers with `trail.assign(lit, self.reason,
    detail)` or with `solver.add_clause`, and reports a conflict with `trail.start_conflict()`.
    """

    def __init__(self) -> None:
        self.reason = 0  # set by `Solver.add_propagator`

    def propagate(self) -> bool:
        """Returns False after recording a conflict."""
        return True

    def accepts(self) -> bool:
        """Judge a total assignment. Before refusing it, add a clause that it falsifies."""
        return True

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        """Append false literals, all assigned before `lit`, that form a valid clause with it."""
        raise NotImplementedError

    def undo(self) -> None:
        """The trail has just been shortened."""

    def roll_back(self) -> None:
        """A call is over, perhaps by a pulse that raised, and the variables that it added are gone.

        The solver is on level 0, and propagates next.
        """


class Listener:
    """Hears what the search does, and changes nothing. The vectors are only lent."""

    def on_decision(self, lit: int, chooser: int) -> None:
        """`lit` has just opened a level."""

    def on_conflict(self) -> None:
        """The trail holds a conflict, not analysed yet."""

    def on_learn(self, clause: IntVec, involved: IntVec) -> None:
        """Before the backjump. `involved` holds the false literals that the analysis met."""

    def on_delete(self, clause: IntVec) -> None:
        """A learnt clause is being dropped."""

    def on_backtrack(self, level: int) -> None:
        """The trail is about to lose the literals above `level`."""

    def on_restart(self) -> None:
        """The search has just restarted."""


class Heuristic(Listener):
    """Makes decisions in place of the default heuristic."""

    def choose(self) -> int:
        """A free literal, DEFAULT_CHOICE, or RECONSIDER after backtracking or adding a clause."""
        return DEFAULT_CHOICE
