import sys
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from hwasp.bench.agreement import disagreements
from hwasp.bench.cli import main
from hwasp.bench.messages import file_stem, printable
from hwasp.bench.summary import Comparison
from support.batches import SAT, SCRIPTED, Batch, outcome


def test_the_summary_figures():
    times = {"base": [4, 8, 16, 16], "new": [1, 2, 4, 16]}
    outcomes = [
        outcome(solver, "SAT" if wall < 16 else "TIMEOUT", instance=instance, wall=wall)
        for solver, walls in times.items()
        for instance, wall in enumerate(walls)
    ]
    assert Comparison(outcomes, "base", "wall").rows()[1] == {
        "problem": "e",
        "solver": "new",
        "runs": 4,
        "solved": 3,
        "mean": pytest.approx(7 / 3),
        "PAR2": 39 / 4,
        "total": 23,
        "peak MB": 160,
        "geomean ratio": pytest.approx(0.25),
        "common": 2,
        "common total": 3,
        "common ratio": 0.25,
    }
    assert Comparison(outcomes, None, "cpu").rows()[0]["mean"] == 3


def test_ratios_are_given_for_each_group_and_overall():
    walls = {("base", "e"): 1, ("new", "e"): 2, ("base", "f"): 1, ("new", "f"): 8}
    outcomes = [outcome(s, "SAT", encoding=e, wall=wall) for (s, e), wall in walls.items()]
    rows = Comparison(outcomes, "base", "wall").rows()
    ratios = {row["problem"]: row["geomean ratio"] for row in rows if row["solver"] == "new"}
    assert ratios == pytest.approx({"e": 2, "f": 8, "(all)": 4})


@pytest.mark.parametrize(
    ("claim", "other", "flagged"),
    [
        (outcome("a", "UNSAT"), outcome("b", "SAT"), True),
        (outcome("a", "UNSAT"), outcome("a", "SAT", encoding="f"), True),
        (outcome("a", "UNSAT"), outcome("b", "TIMEOUT", costs=[3]), True),
        (outcome("a", "UNSAT"), outcome("b", "TIMEOUT"), False),
        (outcome("a", "UNSAT"), outcome("b", "SAT", instance="j"), False),
        (outcome("a", "OPTIMUM", costs=[1, 5]), outcome("b", "OPTIMUM", costs=[1, 6]), True),
        (outcome("a", "OPTIMUM", costs=[1, 5]), outcome("b", "FEASIBLE", costs=[0, 9]), True),
        (outcome("a", "OPTIMUM", costs=[1, 5]), outcome("b", "FEASIBLE", costs=[2, 0]), False),
        (outcome("a", "TIMEOUT", lower=[1, 5]), outcome("b", "TIMEOUT", costs=[1, 4]), True),
        (outcome("a", "TIMEOUT", lower=[1]), outcome("b", "OPTIMUM", costs=[1, 4]), False),
        (
            outcome("a", "OPTIMUM", costs=[5]),
            outcome("a", "OPTIMUM", costs=[6], encoding="f"),
            False,
        ),
    ],
)
def test_contradictions_are_flagged(claim, other, flagged):
    assert bool(disagreements([claim, other])) == flagged


def test_a_disagreement_fails_the_batch_and_names_stay_text(tmp_path):
    suite = f"""
        baseline = "=1+1"
        solvers."=1+1".command = ["sh", "-c", "{SAT}"]
        solvers."_$x^$ <b>|".command = ["sh", "-c", "echo UNSAT"]
        problems."@../p".instances = "*.sh"
    """
    batch = Batch(tmp_path, suite, **{"-$(touch run);{python}": ""})
    result = batch.run("--plots=svg")
    assert result.exit_code == 1
    assert "DISAGREEMENT on @../p -$(touch run)" in result.stdout
    assert r"| \_\$x^\$ \<b\>\| |" in result.stdout
    assert not (tmp_path / "run").exists()

    row = batch.table()[0]
    assert (row["solver"], row["problem"], row["disagreement"]) == ("'=1+1", "'@../p", "True")
    assert row["instance"] == "'-$(touch run);{python}.sh"
    assert batch.table("summary")[0]["solver"] == "'=1+1"

    cactus, scatter = (path.read_text() for path in sorted(batch.output.glob("*.svg")))
    assert "_$x^$ <b>|: 1 of 1" in ElementTree.fromstring(cactus).itertext()
    assert "=1+1, wall time (s)" in ElementTree.fromstring(scatter).itertext()


def test_the_output_is_utf_8_in_any_locale_and_has_no_control_character(tmp_path):
    batch = Batch(tmp_path, SCRIPTED.replace(".sh]", r'."\u65e5\u001b"]'), a=r"printf '\0' >&2")
    for options in (["--dry-run"], []):
        outcome = CliRunner(charset="latin-1").invoke(main, batch.arguments(options))
        assert r"日\x1b on p a.sh".encode() in outcome.stdout_bytes
    assert batch.table()[0]["message"] == r"exit code 0: \x00"


def test_a_file_name_is_shown_as_utf_8_where_it_is_that():
    assert [printable("\udcc3\udca9"), printable("\udce9")] == ["é", r"\udce9"]


def test_a_plot_gets_a_name_that_the_file_system_takes(monkeypatch):
    assert file_stem("../" + "日" * 100) == "..-" + "日" * 39
    monkeypatch.setattr(sys, "getfilesystemencoding", lambda: "ascii")
    assert file_stem("a 日b") == "a-b"


def test_a_full_disk_is_reported_with_the_file(tmp_path):
    batch = Batch(tmp_path, a=SAT)
    batch.output.mkdir()
    (batch.output / "runs.csv").symlink_to("/dev/full")
    outcome = batch.run()
    assert (outcome.exit_code, len(batch.records())) == (65, 1)
    assert "runs.csv: No space left" in outcome.stderr


def test_ctrl_c_during_the_report_is_no_disagreement(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("hwasp.bench.report.write_csv", interrupt)
    assert Batch(tmp_path, a=SAT).run().exit_code == 3


@pytest.mark.parametrize(
    ("module", "option", "code", "hint"),
    [
        ("hwasp.bench.plots", "--plots=png", 0, "plots need matplotlib"),
        ("distributed", "--scheduler=nonsense://", 2, "--scheduler needs Dask"),
    ],
)
def test_a_missing_library_is_named(tmp_path, monkeypatch, module, option, code, hint):
    monkeypatch.setitem(sys.modules, module, None)
    outcome = Batch(tmp_path, a=SAT).run(option)
    assert (outcome.exit_code, hint in outcome.stderr) == (code, True)
