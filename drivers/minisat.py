"""MiniSat's heuristic: make the free variable with the highest score false.

The variables of each learnt clause get a new score. `scoring` selects one of the schemes in
Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes"; EVSIDS is MiniSat's own.
"""

from bisect import bisect_left, insort
from collections.abc import Callable
from typing import Annotated

from hwasp import Assignment, Driver, Formula, Range, Response

HALVING_INTERVAL = 256
LARGEST_INCREMENT = 1e100

# The new score, from the old one, the number of the conflict and the growing increment.
SCHEMES: dict[str, Callable[[float, int, float], float]] = {
    "VSIDS": lambda score, conflict, increment: score + 1,  # and all scores halve at intervals
    "EVSIDS": lambda score, conflict, increment: score + increment,
    "VMTF": lambda score, conflict, increment: conflict,
    "ACIDS": lambda score, conflict, increment: (score + conflict) / 2,
    "INC": lambda score, conflict, increment: score + 1,
    "SUM": lambda score, conflict, increment: score + conflict,
}


class Minisat(Driver):
    def __init__(
        self,
        scoring: Annotated[str, ", ".join(SCHEMES)] = "EVSIDS",
        decay: Annotated[float, Range(0.5, 1), "What a conflict leaves of EVSIDS's scores"] = 0.95,
    ) -> None:
        self.decay = decay
        self.scoring = scoring.upper()
        if self.scoring not in SCHEMES:
            raise ValueError(f"scoring={scoring} is none of {', '.join(SCHEMES)}")
        self.conflict, self.increment = 0, 1.0

    def on_search(self, formula: Formula) -> None:
        self.score = dict.fromkeys(formula.variables, 0.0)
        self.ranking = sorted(self.score, key=self.rank)

    def rank(self, variable: int) -> tuple[float, int]:
        return -self.score[variable], variable

    def on_learn_clause(self, clause: list[int]) -> None:
        self.conflict += 1
        if self.scoring == "VSIDS" and self.conflict % HALVING_INTERVAL == 0:
            self.scale_scores(0.5)
        if self.scoring == "EVSIDS":
            self.increment /= self.decay
            if self.increment > LARGEST_INCREMENT:
                self.scale_scores(1 / self.increment)
                self.increment = 1.0
        bump = SCHEMES[self.scoring]
        for variable in map(abs, clause):
            del self.ranking[bisect_left(self.ranking, self.rank(variable), key=self.rank)]
            self.score[variable] = bump(self.score[variable], self.conflict, self.increment)
            insort(self.ranking, variable, key=self.rank)

    def scale_scores(self, factor: float) -> None:
        self.score = {variable: score * factor for variable, score in self.score.items()}
        self.ranking.sort(key=self.rank)  # scores that underflow become ties

    def get_choice(self, assignment: Assignment) -> Response:
        variable = assignment.first_free(self.ranking)
        return -variable if variable else None
