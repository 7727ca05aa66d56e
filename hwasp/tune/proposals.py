"""The settings to try next, from Optuna's tree-structured Parzen estimator."""

import optuna
from optuna.trial import Trial

from hwasp.bench.grids import Span
from hwasp.bench.runs import Params, Value
from hwasp.tune.space import Axis, Space

RANDOM_AT_FIRST = 8
DIGITS = 3  # no run could tell finer values apart


def suggested(trial: Trial, name: str, axis: Axis) -> Value:
    if not isinstance(axis, Span):
        return axis[trial.suggest_categorical(name, range(len(axis)))]
    if isinstance(axis.low, int) and isinstance(axis.high, int):
        return trial.suggest_int(name, axis.low, axis.high, log=axis.log)
    value = trial.suggest_float(name, axis.low, axis.high, log=axis.log)
    rounded = float(f"{value:.{DIGITS}g}")
    is_wide = axis.high - axis.low > abs(value) / 10
    return rounded if is_wide and axis.low <= rounded <= axis.high else value


class Proposals:
    """The same scores always lead to the same proposals."""

    def __init__(self, space: Space, seed: int) -> None:
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        sampler = optuna.samplers.TPESampler(seed=seed, n_startup_trials=RANDOM_AT_FIRST)
        self.space, self.study = space, optuna.create_study(sampler=sampler)
        self.open: list[Trial] = []

    def ask(self, count: int) -> list[Params]:
        self.open = [self.study.ask() for _ in range(count)]
        axes = self.space.axes.items()
        return [
            self.space.defaults | {name: suggested(trial, name, axis) for name, axis in axes}
            for trial in self.open
        ]

    def tell(self, scores: list[float]) -> None:
        for trial, score in zip(self.open, scores, strict=True):
            self.study.tell(trial, score)
