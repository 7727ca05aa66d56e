"""Intervals and paired tests, by Student's t, so that an interval and its p always agree.

SciPy takes most of a second to import, so only a report that needs it pays for that.
"""

import math
from statistics import fmean, pstdev, variance
from typing import NamedTuple

CONFIDENCE = 0.95
ROUNDING = 1e-12  # a spread below this is none


class Estimate(NamedTuple):
    """A mean difference, its interval, and the two-sided p of there being none."""

    mean: float
    low: float | None = None
    high: float | None = None
    p: float | None = None

    def as_ratio(self) -> "Estimate":
        """For differences of logarithms."""
        low, high = (end if end is None else math.exp(min(end, 700)) for end in self[1:3])
        return Estimate(math.exp(self.mean), low, high, self.p)


def paired_test(differences: list[float]) -> Estimate:
    mean = fmean(differences)
    if len(differences) < 2:
        return Estimate(mean)
    if pstdev(differences) < ROUNDING:  # t is undefined; equal signs have this chance
        return Estimate(mean, p=2.0 ** (1 - len(differences)) if mean else 1.0)
    from scipy.stats import ttest_1samp

    test = ttest_1samp(differences, 0)
    low, high = test.confidence_interval(CONFIDENCE)
    return Estimate(mean, float(low), float(high), float(test.pvalue))


def margin_of_mean(samples: list[list[float]]) -> float | None:
    """Half the interval of the mean of several samples' means, by Welch and Satterthwaite."""
    if min(map(len, samples), default=0) < 2:
        return None
    errors = [(variance(sample) / len(sample), len(sample) - 1) for sample in samples]
    if (total := sum(error for error, _ in errors)) < ROUNDING:
        return 0.0
    from scipy.stats import t

    freedom = total**2 / sum(error**2 / degrees for error, degrees in errors)
    return float(t.interval(CONFIDENCE, freedom, scale=math.sqrt(total) / len(samples))[1])
