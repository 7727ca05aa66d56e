"""Seeds, grids, statistics and logs."""

import io
import json

import pytest

from hwasp.bench.output import read_output
from hwasp.bench.suite import Overrides, Suite
from support.batches import SAT, SCRIPTED, Batch

GRID = """
seeds = [1, 2]
baseline = "own k=1 --lazy=no"
rivals = "own"
[solvers.own]
options = "-c n={n}"
[solvers.own.params]
n = 5
k = [1, 2]
--lazy = ["no", "auto"]
-t = 2
--verify = true
r = { low = 0, high = 1 }
[solvers.other]
command = "other"
[problems.p]
instances = "*.sh"
"""
STATISTICS = b"""Answer: 1
Hidden : 1
SATISFIABLE

Models       : 4+
Optimization : 2809
Time         : 1.030s (Solving: 0.63s 1st Model: 0.03s)
Driver       : 9282 requests for a choice
  Name       : 2.py
  Rounds     : 78       (Improving: 1)
  my share   : 1.5e-07
Lazy
"""


def test_a_suite_takes_seeds_and_grids(tmp_path):
    suite = Suite(Batch(tmp_path, GRID, a="").suite, Overrides())
    points = [f"own k={k} --lazy={lazy}" for k in (1, 2) for lazy in ("no", "auto")]
    assert [(run.seed, run.solver) for run in suite.runs] == [
        (seed, solver) for seed in (1, 2) for solver in [*points, "other"]
    ]
    assert len({run.key for run in suite.runs}) == 10
    expected = "--stats -c n=5 -t2 --verify --param=k=2 --lazy=auto --seed=2"
    assert suite.runs[8].command[3:-1] == expected.split()
    assert suite.runs[9].command[:-1] == ["other"]
    assert suite.rivals == points
    assert len(Suite(tmp_path / "suite.toml", Overrides(only={"solver": ["own"]})).runs) == 8


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[1, 2]\nbase", "3\nbase", "seeds: expected a list such as"),
        ("[1, 2]\nbase", "[0.5]\nbase", "seeds: expected a list of whole numbers"),
        ("k = [1, 2]", "k = []", "params.k: expected a string, not []"),
        ("k = [1, 2]", "k = nan", "params.k: expected a number"),
        ("high = 1", "high = 0", "params.r: a range needs `low` and a greater `high`"),
        ("high = 1", "high = 1, log = true", "must lie above 0"),
        ("-c n={n}", "--seed=1", "write --seed={seed}"),
        ("own k=1 --lazy=no", "own", "baseline: unknown solver 'own'"),
        ("k = [1, 2]", "\n".join(f"k{i} = [1, 2]" for i in range(40)), "at most 10000 points"),
        ('"*.sh"', '"*.sh"\nbest_known = { "b.sh" = 1 }', "did you mean 'a.sh'?"),
    ],
)
def test_a_mistake_in_an_experiment_is_named(tmp_path, old, new, message):
    outcome = Batch(tmp_path, GRID.replace(old, new), a="").run()
    assert (outcome.exit_code, message in outcome.stderr) == (65, True)


def test_statistics_are_named_by_their_labels():
    assert read_output(io.BytesIO(STATISTICS)).statistics == {
        "Models": 4,
        "Time": 1.03,
        "Time.Solving": 0.63,
        "Time.1st Model": 0.03,
        "Driver": 9282,
        "Driver.Rounds": 78,
        "Driver.Rounds.Improving": 1,
        "Driver.my share": 1.5e-07,
    }
    tree = {"Result": "UNKNOWN", "Time": {"CPU": 2.0}, "Stats": {"A": [{"B": 1, "C": "x"}]}}
    printed = read_output(io.BytesIO(json.dumps(tree).encode()))
    assert printed.statistics == {"Time.CPU": 2.0, "A.0.B": 1}


def test_each_seed_keeps_its_statistics_and_the_report_has_their_median(tmp_path):
    suite = 'seeds = [1, 2, 9]\ncolumns = ["=n", "m"]' + SCRIPTED
    batch = Batch(
        tmp_path, suite.replace('"sh"', '"sh {instance} {seed}"'), a=f"{SAT}; echo =n: $1"
    )
    assert "no run has the statistic 'm'" in batch.run().stderr
    assert [(row["seed"], row["'=n"]) for row in batch.table()] == [(n, n) for n in "129"]
    assert batch.table("summary")[0]["'=n"] == batch.table("statistics")[0]["median of sh"] == "2"
    assert batch.table("instances")[0]["solved"] == "3"


def test_a_log_is_kept_if_asked(tmp_path):
    batch = Batch(tmp_path, a=f"echo thinking >&2; {SAT}")
    batch.run()
    assert not (batch.output / "logs").exists()
    assert "1 of 1 runs to do" in batch.run("--logs").stderr
    log = (batch.output / batch.table()[0]["log"]).read_text()
    assert log.endswith("a.sh\nSATISFIABLE\n\n--- standard error ---\nthinking\n")
    assert "0 of 1 runs to do" in batch.run("--logs").stderr


def test_a_filtered_report_leaves_the_whole_one_and_knows_its_best_costs(tmp_path):
    suite = SCRIPTED + '[solvers.low]\ncommand = ["sh", "-c", "echo o 6; echo SAT"]'
    batch = Batch(tmp_path, suite, a=f"echo o 8; {SAT}")
    batch.run()
    whole = {path: path.read_bytes() for path in batch.output.iterdir()}
    batch.run("--solver=sh")
    assert whole == {path: path.read_bytes() for path in whole}
    (part,) = batch.output.glob("only-solver-sh-*")
    assert [row["gap %"] for row in batch.table(f"{part.name}/costs")] == ["25.0"]
    batch.suite.write_text(suite + '\n[problems.p.best_known]\n"a.sh" = 4')
    batch.run()
    assert [row["gap %"] for row in batch.table("costs")] == ["50.0", "33.3333"]
