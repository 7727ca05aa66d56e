"""HiGHS's dual simplex method, as an oracle that is never trusted. Only this file knows HiGHS."""

import mmap
import sys
from collections.abc import Sequence
from typing import Any

from hwasp.relaxation.constants import CUT_OFF, FAILED, INFEASIBLE, OPTIMAL, UNFINISHED

OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "threads": 1,
    "solver": "simplex",
    # Without presolve, a limit on pivots leaves duals that are of use, and solving resumes.
    "presolve": "off",
    "simplex_scale_strategy": 0,  # rows and costs come scaled
    "simplex_dual_edge_weight_strategy": 2,  # steepest edge, which saves a third of the pivots
}
LOADING_BYTES = 96 << 20  # that HiGHS and numpy reserve; they use a fifth of it


def has_room_to_load() -> bool:
    """Under a limit on memory, numpy's OpenBLAS ends the whole process if it finds too little."""
    try:
        if "highspy" not in sys.modules:
            mmap.mmap(-1, LOADING_BYTES, mmap.MAP_PRIVATE).close()
    except OSError:
        return False
    return True


class Simplex:
    def __init__(self) -> None:
        import highspy

        statuses = highspy.HighsModelStatus
        self._endings = {
            statuses.kOptimal: OPTIMAL,
            statuses.kInfeasible: INFEASIBLE,
            statuses.kObjectiveBound: CUT_OFF,
            statuses.kIterationLimit: UNFINISHED,
        }
        self._highs: Any = highspy._core._Highs()
        for name, value in OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._limits = (0, 0.0)
        self.values: list[float] = []  # by column
        self.duals: list[float] = []  # by row; a ray, if the rows are infeasible
        self.pivots = 0  # of the latest solve

    def add_columns(
        self, costs: Sequence[float], lowers: Sequence[float], uppers: Sequence[float]
    ) -> None:
        self._highs.addCols(len(costs), costs, lowers, uppers, 0, [], [], [])

    def add_rows(
        self,
        lowers: Sequence[float],
        uppers: Sequence[float],
        starts: Sequence[int],
        columns: Sequence[int],
        coefficients: Sequence[float],
    ) -> None:
        count, size = len(lowers), len(columns)
        self._highs.addRows(count, lowers, uppers, size, starts, columns, coefficients)

    def delete_rows(self, rows: Sequence[int]) -> None:
        self._highs.deleteRows(len(rows), rows)

    def loose_rows(self) -> list[int]:
        """Those that can go without harm to the basis."""
        _, basic = self._highs.getBasicVariables()
        rows: list[int] = (~basic[basic < 0]).tolist()
        return rows

    def set_bounds(
        self, columns: Sequence[int], lowers: Sequence[float], uppers: Sequence[float]
    ) -> None:
        self._highs.changeColsBounds(len(columns), columns, lowers, uppers)

    def solve(self, pivots: int, cutoff: float) -> int:
        """Stops after so many pivots, or once the cost is known to exceed `cutoff`."""
        highs = self._highs
        if (pivots, cutoff) != self._limits:
            self._limits = pivots, cutoff
            highs.setOptionValue("simplex_iteration_limit", pivots)
            highs.setOptionValue("objective_bound", cutoff)
        highs.run()
        self.pivots = max(0, highs.getInfoValue("simplex_iteration_count")[1])
        ending = self._endings.get(highs.getModelStatus(), FAILED)
        if ending == INFEASIBLE:
            _, has_ray, ray = highs.getDualRay()
            self.duals = ray.tolist()
            return INFEASIBLE if has_ray else FAILED
        if ending == FAILED:
            highs.clearSolver()
        else:
            solution = highs.getSolution()
            self.duals = solution.row_dual
            if ending == OPTIMAL:
                self.values = solution.col_value
        return ending
