"""Race new settings against the best so far, the champion, which has run on every task.

All challengers run on a few tasks. Those that are behind the champion there drop out, and so does
the worse half; the rest go on to twice as many tasks. Until the last stage a run is stopped once it
has taken much longer than the champion's. So most of the time goes to settings that may win.

Nothing of this is stored but the runs. The race depends on their results alone, so after a kill it
is replayed from the results file, and after an edit of the driver it starts afresh.
"""

from dataclasses import dataclass
from random import Random
from statistics import fmean

from hwasp.bench.agreement import contradicts
from hwasp.bench.grids import described
from hwasp.bench.runs import FAILED, Params, Trial
from hwasp.bench.suite import Task
from hwasp.bench.summary import grouped
from hwasp.tune.space import Space
from hwasp.tune.trials import Runner, loss_of, objective_for

FIRST_TASKS = 2
PATIENCE, SLACK_SECONDS = 2, 0.2  # a run gets this multiple of the champion's time, and this more
GLIMPSE = 1 / 3  # of the limit, for the first stage of an optimisation
HOPELESS = 1e9  # the score of a setting that fails


@dataclass
class Entrant:
    params: Params
    trials: dict[Task, Trial]
    fault: str = ""

    @property
    def name(self) -> str:
        return described(self.params) or "the defaults"


class Race:
    def __init__(self, runner: Runner, space: Space, tasks: list[Task], objective: str) -> None:
        self.runner, self.solver, self.tasks = runner, space.solver, tasks
        self.entrants: dict[str, Entrant] = {}
        self.champion = self.defaults = self.entrant(space.defaults)
        self.run([self.defaults], tasks, is_hasty=False)
        trials = [*self.defaults.trials.values()]
        self.objective = objective_for(trials) if objective == "auto" else objective
        self.loss = loss_of(self.objective, runner.seen)

    def entrant(self, params: Params) -> Entrant:
        return self.entrants.setdefault(described(params), Entrant(params, {}))

    def patience(self, task: Task) -> float:
        run, result = self.champion.trials[task]
        if self.objective == "time":
            return (
                PATIENCE * (result.on(run.clock) if result.solved else run.time_limit)
                + SLACK_SECONDS
            )
        first_answer = result.progress[0][0] if result.progress else run.time_limit
        return max(GLIMPSE * run.time_limit, PATIENCE * first_answer + SLACK_SECONDS)

    def run(self, entrants: list[Entrant], tasks: list[Task], *, is_hasty: bool) -> None:
        limits = {task: round(self.patience(task), 2) if is_hasty else None for task in tasks}
        pairs = [(entrant, task) for task in tasks for entrant in entrants]
        make = self.runner.suite.run
        runs = [make(task, self.solver, e.params, e.name, limits[task]) for e, task in pairs]
        for (entrant, task), trial in zip(pairs, self.runner.trials(runs), strict=True):
            entrant.trials[task] = trial
        self.disqualify([self.champion, *entrants])

    def disqualify(self, entrants: list[Entrant]) -> None:
        """A setting that errs, or claims what an answer refutes, is not to win by its speed."""
        witnesses = grouped(self.runner.seen, lambda run: (run.problem, run.instance))
        for entrant in entrants:
            for run, result in entrant.trials.values():
                where = f"on {run.group} {run.instance}"
                if result.status in FAILED:
                    entrant.fault = f"{result.status.value} {where}: {result.message}"
                elif any(
                    contradicts((run, result), w) for w in witnesses[run.problem, run.instance]
                ):
                    entrant.fault = f"{result.verdict} {where}, which another run refutes"

    def behind(self, entrant: Entrant, other: Entrant) -> float:
        """The mean loss over `other`, on the tasks that the entrant has run."""
        pairs = ((trial, other.trials[task]) for task, trial in entrant.trials.items())
        return fmean(self.loss(*ours) - self.loss(*theirs) for ours, theirs in pairs)

    def stage(self, field: list[Entrant], tasks: list[Task], *, is_hasty: bool) -> list[Entrant]:
        """Return those that go on, the best first."""
        self.run(field, tasks, is_hasty=is_hasty)
        self.loss = loss_of(self.objective, self.runner.seen)
        if self.champion.fault:
            self.champion = self.defaults
        lags = [(self.lag(entrant), entrant) for entrant in field if not entrant.fault]
        ahead = sorted((pair for pair in lags if pair[0] <= 0), key=lambda pair: pair[0])
        return [entrant for _, entrant in ahead[: (len(field) + 1) // 2]]

    def lag(self, entrant: Entrant) -> float:
        """As `behind` the champion, whose costs count as they were when the run was stopped."""
        lags = []
        for task, (run, result) in entrant.trials.items():
            theirs = self.champion.trials[task][1]
            if self.objective != "time":
                theirs = theirs.under_limits_of(run) or theirs
            lags.append(self.loss(run, result) - self.loss(run, theirs))
        return fmean(lags)

    def heat(self, settings: list[Params]) -> list[float]:
        """Return a score for each setting. None is below that of the champion."""
        known, entrants = {*self.entrants}, [*map(self.entrant, settings)]
        field = [entrant for name, entrant in self.entrants.items() if name not in known]
        tasks, count = self.shuffled(Random(len(known))), min(FIRST_TASKS, len(self.tasks))
        while field and count < 2 * len(tasks):
            is_hasty = self.objective == "time" or count <= FIRST_TASKS
            field = self.stage(field, tasks[:count], is_hasty=is_hasty)
            count *= 2
        # A run that was stopped early may have been far worse than it looks.
        for winner in self.stage(field[:1], tasks, is_hasty=False):
            self.champion = winner if self.lag(winner) < 0 else self.champion
        best = self.behind(self.champion, self.defaults)
        return [HOPELESS if e.fault else best + self.handicap(e) for e in entrants]

    def handicap(self, entrant: Entrant) -> float:
        """One that dropped out while ahead of the champion comes just after it."""
        return 0.0 if entrant is self.champion else max(self.lag(entrant), 1e-6)

    def shuffled(self, random: Random) -> list[Task]:
        """Each instance has a turn before any has its second seed."""
        seeds = [*dict.fromkeys(task.seed for task in self.tasks)]
        return sorted(random.sample(self.tasks, len(self.tasks)), key=lambda t: seeds.index(t.seed))
