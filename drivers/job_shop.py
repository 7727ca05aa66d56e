"""Start tasks as early as possible, short jobs first. Then reorder what lies in a window of time.

Rounds take turns: one reorders the tasks that start in a window, and the next lets some of the jobs
that end in one overtake all others. The remaining tasks keep their order, but not their times, so
they can close up. It goes with job-shop.lp.
"""

from collections.abc import Sequence
from itertools import cycle
from random import Random
from typing import Annotated, Any, TypeVar

from hwasp import Assignment, Atoms, Driver, Fallback, Keep, Outcome, Range, Response, Term

Task = Any  # the term (Job,Step)
Item = TypeVar("Item")
FIRST_CONFLICTS = 100  # for the first answer


class JobShop(Driver):
    needs = ("from/2", "before/2", "slack/3")

    def __init__(
        self,
        seed: int = 0,
        conflicts: Annotated[int, Range(1, 100_000, log=True), "The limit of a round"] = 100,
        share: Annotated[float, Range(0.01, 1, log=True), "What the first rounds free"] = 0.15,
    ) -> None:
        self.random = Random(seed)
        self.conflicts = conflicts
        self.kinds = cycle(["tasks", "jobs"])
        self.share = {"tasks": share, "jobs": share}  # how many of them a round frees

    def on_atoms(self, atoms: Atoms) -> None:
        self.before = atoms["before/2"]
        latest = {task: last for task, _, last in atoms["slack/3"] if isinstance(last, int)}
        starts = {start: lit for start, lit in atoms["from/2"].items() if start[0] in latest}
        # The less work is left in its job, the later a task may start.
        by_urgency = sorted(starts, key=lambda start: (start[1], -latest[start[0]]))
        self.earliest_first = [-starts[start] for start in by_urgency]
        self.times: dict[Task, dict[Any, int]] = {task: {} for task in latest}
        for task, time in reversed(by_urgency):  # so that a task's first true one is its start
            self.times[task][time] = starts[task, time]

    def get_choice(self, assignment: Assignment) -> Response:
        # Long jobs that are put off may overrun the horizon, which more of the same cannot mend.
        if assignment.upper_bound or assignment.conflicts > FIRST_CONFLICTS:
            return Fallback()
        return assignment.first_free(self.earliest_first)

    def get_neighbourhood(self, best: Assignment) -> Keep | None:
        if not self.times:
            return None
        tasks = sorted(self.times, key=lambda task: best.first_true_key(self.times[task]) or 0)
        orders = best.true_keys(self.before)
        self.kind = next(self.kinds)
        if self.kind == "tasks":
            freed = set(self.window(tasks, self.share["tasks"]))
            kept = [pair for pair in orders if not freed.issuperset(pair)]
        else:
            last_to_end_first = list(dict.fromkeys(map(job_of, reversed(tasks))))
            window = self.window(last_to_end_first, 2 * self.share["jobs"])
            jobs = self.random.sample(window, min(len(window), max(2, len(window) // 2)))
            freed = {task for task in tasks if job_of(task) in jobs}
            kept = [pair for pair in orders if freed.isdisjoint(pair)]
        return Keep([self.before[pair] for pair in kept], self.conflicts)

    def on_neighbourhood(self, outcome: Outcome) -> None:
        self.share[self.kind] = min(self.share[self.kind] * (1.1 if outcome.exhausted else 0.9), 1)

    def get_statistics(self) -> dict[str, float]:
        return {f"share of {kind}": share for kind, share in self.share.items()}

    def window(self, in_order_of_time: Sequence[Item], share: float) -> Sequence[Item]:
        middle = self.random.randrange(len(in_order_of_time))
        reach = max(2, round(share * len(in_order_of_time) / 2))
        return in_order_of_time[max(0, middle - reach) : middle + reach]


def job_of(task: Task) -> object:
    return task.arguments[:1] if isinstance(task, Term) else task
