"""Intervals, tests and gaps, against values that are worked out by hand."""

import math
from dataclasses import replace

import pytest

from hwasp.bench.gaps import Gaps, gap
from hwasp.bench.paired import paired_rows
from hwasp.bench.significance import paired_test
from hwasp.bench.summary import Comparison
from hwasp.bench.tables import write_table
from support.batches import outcome

T_2, T_4 = 4.302653, 2.776445  # Student's t at 97.5%, by degrees of freedom


def seeded(solver, walls):
    """`walls` has, for each instance, the time of each seed."""
    return [
        (replace(run, seed=seed), result)
        for instance, own in enumerate(walls)
        for seed, wall in enumerate(own)
        for run, result in [outcome(solver, "SAT", instance=instance, wall=wall)]
    ]


def test_the_interval_is_that_of_the_seeds_not_of_the_instances():
    (row,) = Comparison(seeded("a", [[1, 2, 3], [11, 12, 13]]), None, "wall").rows()
    assert (row["PAR2"], row["PAR2 ±"]) == pytest.approx((7, T_4 * math.sqrt(2 / 3) / 2))


@pytest.mark.parametrize(
    ("ours", "over"),
    [([[1, 4], [2, 8], [8, 8]], "instances"), ([[2, 4, 8]], "seeds")],
)
def test_seeds_are_merged_before_the_paired_test(ours, over):
    trials = seeded("new", ours) + seeded("base", [[16] * len(own) for own in ours])
    (row,) = paired_rows(Comparison(trials, "base", "wall"))
    assert (row["solver"], row["over"], row["pairs"], row["wins"]) == ("new", over, 3, 3)
    margin, t = 2 ** (T_2 / math.sqrt(3)), 2 * math.sqrt(3)
    expected = (1 / 4, 1 / 4 / margin, margin / 4, 1 - t / math.sqrt(2 + t * t))
    assert (row["mean"], row["low"], row["high"], row["p"]) == pytest.approx(expected, 1e-5)


def test_differences_that_do_not_vary_have_a_p():
    assert [paired_test(d).p for d in ([0, 0], [-1, -1, -1], [5])] == [1, 0.25, None]


@pytest.mark.parametrize(
    ("costs", "best", "expected"),
    [
        ([10], [8], 0.2),
        ([-8], [-10], 0.2),
        ([0], [0], 0),
        ([3], [-1], 1),
        (None, [1], 1),
        ([2, 0], [1, 9], 0.5),
        ([1, 10], [1, 9], 0.1),
    ],
)
def test_the_gap(costs, best, expected):
    assert gap(costs, best) == pytest.approx(expected)


def test_the_integral_runs_to_the_limit_in_the_chosen_clock():
    run, result = outcome("a", "FEASIBLE", costs=[5], wall=8, progress=[(2, [8]), (6, [5])])
    gaps = Gaps(
        [(run, result), outcome("b", "OPTIMUM", costs=[4]), outcome("c", "WRONG", costs=[1])]
    )
    assert gaps.integral(run, result) == pytest.approx(2 + 4 * 0.5 + 10 * 0.2)
    assert gaps.integral(replace(run, clock="cpu"), result) == pytest.approx(1 + 2 * 0.5 + 13 * 0.2)


def test_names_stay_text_in_markdown_and_latex(tmp_path):
    write_table(tmp_path, "t", [{"solver": r"[a_b] *&* \input{x} --$^~#|", "gap %": 0.5}])
    assert r"| \[a_b\] \*\&\* \\input{x} --\$^\~#\| |" in (tmp_path / "t.md").read_text()
    latex = (tmp_path / "t.tex").read_text()
    assert r"gap \% \\" in latex
    assert r"{[}a\_b] {*}\&{*} \textbackslash{}input\{x\} -{}-\$\textasciicircum{}" in latex
    assert r"\textasciitilde{}\#\textbar{} &" in latex
