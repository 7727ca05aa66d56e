"""Always start the task that can start first. Then reorder what starts in a window of time.

It goes with timed-job-shop.lp.
"""

from random import Random

from hwasp import Assignment, AtMost, Atoms, Driver, Fallback, Keep, Outcome, Response


class TimedJobShop(Driver):
    def __init__(self, seed: int = 0) -> None:
        self.random = Random(seed)
        self.width = 10.0  # of a window, in tasks

    def on_atoms(self, atoms: Atoms) -> None:
        starts = atoms.integers.get("start/2", {})
        self.start = {f"({job},{step})": x for (job, step), x in starts.items()}
        self.before = atoms.get("before/2", {})

    def get_choice(self, assignment: Assignment) -> Response:
        waiting = [x for x in self.start.values() if assignment.lowest(x) < assignment.highest(x)]
        if not waiting or assignment.upper_bound or assignment.conflicts:
            return Fallback()
        first = min(waiting, key=assignment.lowest)
        return AtMost(first, assignment.lowest(first))

    def get_neighbourhood(self, best: Assignment) -> Keep:
        tasks = sorted(self.start, key=lambda task: best.lowest(self.start[task]))
        middle, reach = self.random.randint(0, len(tasks)), round(self.width / 2)
        window = set(tasks[max(0, middle - reach) : middle + reach])
        orders = best.true_keys(self.before)
        return Keep(self.before[pair] for pair in orders if not window.issuperset(pair))

    def on_neighbourhood(self, outcome: Outcome) -> None:
        self.width = max(4, min(self.width * (1.1 if outcome.exhausted else 0.9), len(self.start)))
