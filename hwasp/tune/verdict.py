"""Judge the winner of the race on instances that had no part in it.

Whatever wins among many settings looks good where it was chosen, by luck alone. So only fresh runs
on other instances count, in turns with the defaults. A gain must be significant over those runs,
hold on most of the instances that differ, and be large enough to matter.
"""

import math
import os
import shlex
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from hwasp.bench.agreement import disagreements
from hwasp.bench.identity import contents, digest
from hwasp.bench.runs import FAILED, Params, Trial
from hwasp.bench.significance import CONFIDENCE, Estimate, paired_test
from hwasp.bench.suite import HWASP, Suite, Task, shipped_file
from hwasp.bench.summary import by_instance
from hwasp.errors import UsageError
from hwasp.tune.trials import loss_of

DEFAULTS, TUNED = "defaults", "tuned"
LEAST_GAIN = 0.05  # of the defaults' figure; times differ by less for no reason of the solver's


def split(tasks: list[Task], patterns: Sequence[str]) -> tuple[list[Task], list[Task]]:
    """Those to tune on, and those to judge on: every second instance, unless patterns say which.

    An instance goes by its content, so that no copy of it is on the other side.
    """
    content = {path: digest(contents([path])) for path in {task.instance_path for task in tasks}}
    held = {*[*dict.fromkeys(content[task.instance_path] for task in tasks)][1::2]}
    if patterns:
        named = (
            t for t in tasks for p in patterns if t.instance == p or fnmatchcase(t.instance, p)
        )
        held = {content[task.instance_path] for task in named}
    tuning = [task for task in tasks if content[task.instance_path] not in held]
    if not tuning or not held:
        advice = "--hold-out must match some instances, but not all" if patterns else "give it more"
        raise UsageError(f"a suite needs instances to tune on and others to judge on: {advice}")
    return tuning, [task for task in tasks if content[task.instance_path] in held]


def effect(objective: str, change: Estimate) -> str:
    if objective == "time":
        change, text = change.as_ratio(), "{:.2f} times the defaults' PAR2 time"
    else:
        text = "{:+.2f} points of gap" if objective == "gap" else "{:+.2f} s of the gap's integral"
    interval = "" if change.low is None else f" (95%: {change.low:.2f} to {change.high:.2f})"
    return text.format(change.mean) + interval


@dataclass(frozen=True)
class Verdict:
    is_gain: bool
    is_sound: bool  # no run of the tuned setting failed, and none disagrees with another
    text: str


def judged(objective: str, trials: list[Trial]) -> Verdict:
    loss = loss_of(objective, trials)
    theirs = {run.task: loss(run, result) for run, result in trials if run.solver == DEFAULTS}
    ours = [
        (run, loss(run, result) - theirs[run.task]) for run, result in trials if run.solver == TUNED
    ]
    change, instances = paired_test([value for _, value in ours]), by_instance(ours)
    wins, losses = sum(each < 0 for each in instances), sum(each > 0 for each in instances)
    least = -math.log(1 - LEAST_GAIN)
    if objective != "time":
        least = LEAST_GAIN * sum(theirs.values()) / len(theirs)
    failed = any(result.status in FAILED for run, result in trials if run.solver == TUNED)
    is_sound = not failed and not disagreements(trials)
    is_significant = change.p is not None and change.p < 1 - CONFIDENCE
    text = f"{effect(objective, change)}, and better on {wins} of {len(instances)}"
    return Verdict(
        is_sound and is_significant and wins > losses and -change.mean > least, is_sound, text
    )


def command_lines(suite: Suite, tasks: list[Task], solver: str, params: Params) -> list[str]:
    """As they would be typed in the current folder, one for each problem and encoding."""

    def typed(word: str) -> str:
        for kind in ("drivers", "encodings"):
            name = os.path.basename(word)
            if str(shipped_file(kind, name)) == word and not os.path.exists(name):
                return name
        path = suite.directory / word
        if word == sys.executable or not os.path.isfile(path):
            return word
        return min(os.path.relpath(path), str(path), key=len)

    lines = []
    for task in {task.group: task for task in tasks}.values():
        task = replace(task, instance_path=Path("INSTANCE"))
        words = suite.run(task, solver, params, solver).command
        if "command" not in suite.solvers[solver]:
            words = [w for w in words[len(HWASP) :] if w not in ("--stats", f"--seed={task.seed}")]
            words.insert(0, "hwasp")
        lines.append(shlex.join(map(typed, words)))
    return [*dict.fromkeys(lines)]
