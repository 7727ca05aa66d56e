"""Each solver against the baseline, pair by pair.

Runs on one instance are alike, so counting each would make luck with a few instances look
significant. Their seeds are merged first, and the test is over instances. Only where there is a
single instance is it over the seeds.
"""

from collections.abc import Iterator
from statistics import fmean

from hwasp.bench.gaps import Gaps
from hwasp.bench.runs import Run, Trial
from hwasp.bench.significance import paired_test
from hwasp.bench.summary import Comparison, Row, per_instance

TIME = "time ratio"


def differences(
    comparison: Comparison, gaps: Gaps, trials: list[Trial]
) -> Iterator[tuple[str, list[tuple[Run, float]]]]:
    yield TIME, comparison.log_ratios(trials)
    pairs = comparison.beside_baseline(gaps.measured(trials))
    for name, measure in ("gap % difference", gaps.final), ("integral difference", gaps.integral):
        yield name, [(run, measure(run, a) - measure(run, b)) for run, a, b in pairs]


def paired_rows(comparison: Comparison) -> list[Row]:
    gaps, rows = Gaps(comparison.trials), []
    for row, trials in comparison.entries():
        for measure, values in differences(comparison, gaps, trials):
            samples = per_instance(values)
            units = samples[0] if len(samples) == 1 else [*map(fmean, samples)]
            if len(units) > 1:
                found = paired_test(units)
                found = found.as_ratio() if measure == TIME else found
                rows.append(
                    row
                    | {"measure": measure, "over": "seeds" if len(samples) == 1 else "instances"}
                    | {"pairs": len(units), "wins": sum(unit < 0 for unit in units)}
                    | {"losses": sum(unit > 0 for unit in units), **found._asdict()}
                )
    return rows
