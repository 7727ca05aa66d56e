import sys

import pytest

from hwasp.bench.suite import Overrides, Suite
from support.batches import SCRIPTED, Batch
from support.shipped import ROOT

BASE = """
time_limit = 5
variables.data = "nowhere"
solvers.own = { heuristic = "mine.py", options = "--param 'k=a b'", time_limit = 9 }
solvers.other.command = ["other", "--input={instance}", "{{braces}}", "{encoding}"]
solvers.unused.command = "unused"
"""
SUITE = """
extends = "base.toml"
compare = ["own", "other"]
[problems.p]
encodings = ["{data}/e1.lp", "{data}/e2.lp"]
instances = "{data}/*.lp"
options.own = "-q"
"""


@pytest.fixture
def expand(tmp_path):
    (tmp_path / "base.toml").write_text(BASE)
    (tmp_path / "suite.toml").write_text(SUITE)
    (tmp_path / "d[1]").mkdir()
    for name in ("e1", "e2", "i10", "i9"):
        (tmp_path / "d[1]" / f"{name}.lp").touch()
    return lambda **more: Suite(tmp_path / "suite.toml", Overrides({"data": "d[1]"}, **more)).runs


def test_a_suite_is_instances_by_encodings_by_solvers(expand):
    assert [(run.instance, run.encoding, run.solver, run.time_limit) for run in expand()] == [
        (instance, encoding, solver, limit)
        for instance in ("i9.lp", "i10.lp")
        for encoding in ("e1.lp", "e2.lp")
        for solver, limit in (("own", 9), ("other", 5))
    ]


def test_files_are_appended_unless_the_command_places_them(expand, tmp_path):
    own, other = expand()[:2]
    encoding, instance = (str(tmp_path / "d[1]" / name) for name in ("e1.lp", "i9.lp"))
    options = ["--stats", "--heuristic", "mine.py", "--param", "k=a b", "-q"]
    assert own.command == [sys.executable, "-m", "hwasp", *options, encoding, instance]
    assert other.command == ["other", f"--input={instance}", "{braces}", encoding]


def test_filters_and_limits_override_the_suite(expand):
    only = {"solver": ["ow*"], "encoding": ["e2.lp"], "instance": ["i1?.lp"]}
    (run,) = expand(only=only, time_limit=1)
    assert (run.label, run.time_limit) == ("own on p with e2.lp i10.lp", 1)


def test_instances_of_one_name_are_told_apart(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "i.sh").touch()
    runs = Suite(Batch(tmp_path, SCRIPTED.replace("*.sh", "*/i.sh")).suite, Overrides()).runs
    assert [run.instance for run in runs] == ["a/i.sh", "b/i.sh"]


def test_shipped_files_are_found_by_kind_whatever_the_current_folder_holds(tmp_path, monkeypatch):
    (tmp_path / "current").mkdir()
    (tmp_path / "current" / "pigeonhole.lp").touch()
    monkeypatch.chdir(tmp_path / "current")
    suite = SCRIPTED.replace('command = "sh"', 'heuristic = "pigeonhole.lp"')
    batch = Batch(tmp_path, suite + 'encodings = "pigeonhole.lp"', a="")
    (run,) = Suite(batch.suite, Overrides()).runs
    expected = [str(ROOT / kind / "pigeonhole.lp") for kind in ("drivers", "encodings")]
    assert run.command[-3:-1] == expected


@pytest.mark.parametrize(("encoding", "line"), [("cp1252", 2), ("utf-16", 1)])
def test_a_suite_that_is_not_utf_8_is_refused_by_line(tmp_path, encoding, line):
    batch = Batch(tmp_path)
    batch.suite.write_text(f"\n# é{SCRIPTED}", encoding)
    assert f"suite.toml:{line}: TOML must be UTF-8" in batch.run().stderr


@pytest.mark.parametrize(
    ("suite", "message"),
    [
        ("\nbroken = ", "line 2"),
        ("", "at least one [solvers.NAME]"),
        ("timelimit = 1", "did you mean 'time_limit'?"),
        ("time_limit = true", "time_limit: expected a positive number"),
        ("solvers = 3", "solvers: expected a table"),
        ('extends = "suite.toml"', "extends itself"),
        ('baseline = "she"' + SCRIPTED, "unknown solver 'she'"),
        (SCRIPTED + 'compare = "bash"', "problems.p: unknown solver 'bash'"),
        (SCRIPTED + 'encodings = "e.lp"', "problems.p.encodings: no file matches"),
        (SCRIPTED + 'checker = "{nothing}"', "unknown variable 'nothing'"),
        (SCRIPTED + 'checker = "\'"', "problems.p.checker: No closing quotation"),
        (SCRIPTED.replace('"sh"', '"sh"\nheuristic = "d.py"'), "either a command or a heuristic"),
    ],
)
def test_a_mistake_is_named_with_its_file(tmp_path, suite, message):
    outcome = Batch(tmp_path, suite + "\n", a="").run()
    assert outcome.exit_code == 65
    assert "suite.toml: " in outcome.stderr
    assert message in outcome.stderr


@pytest.mark.parametrize("option", ["--solver=x", "--time-limit=nan", "--set=x", "--jobs=0"])
def test_a_bad_option_is_a_usage_error(tmp_path, option):
    assert Batch(tmp_path, a="").run(option).exit_code == 2
