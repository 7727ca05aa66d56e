"""How far one run of the search loop may go."""

ENDLESS = 2**61


class Budget:
    """Each figure is a total of the solver, counted from its first search.

    The limits are the user's, and end a call. The others end the caller's turn.
    """

    def __init__(
        self,
        effort: int = ENDLESS,
        conflicts: int = ENDLESS,
        conflict_limit: int = ENDLESS,
        restart_limit: int = ENDLESS,
    ) -> None:
        self.effort = effort
        self.conflicts = conflicts
        self.conflict_limit = conflict_limit
        self.restart_limit = restart_limit

    def until(self, effort: int, conflicts: int) -> "Budget":
        """Another turn within the same limits."""
        return Budget(effort, conflicts, self.conflict_limit, self.restart_limit)
