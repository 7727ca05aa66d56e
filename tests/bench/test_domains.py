"""The no-driver suite, whose instances exist only as seeds."""

import subprocess
import sys
from pathlib import Path

import pytest

from hwasp.bench.identity import digest
from hwasp.bench.suite import Overrides, Suite

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("generated")
    subprocess.run([sys.executable, "-m", "benchmarks.generate", folder], cwd=ROOT, check=True)
    return folder


def test_the_seeds_give_the_instances_that_were_calibrated(generated):
    assert (
        digest(path.read_bytes() for path in sorted(generated.glob("*/n*")))
        == "055b482547ed0c6e6740"
    )


def test_the_suite_covers_every_generated_instance(generated):
    suite = Suite(ROOT / "benchmarks/no-driver.toml", Overrides({"generated": str(generated)}))
    for solver in ("clingo", "hwasp"):
        used = {Path(run.command[-1]) for run in suite.runs if run.solver == solver}
        assert used == set(generated.glob("*/n*"))


@pytest.mark.parametrize(
    "suite",
    [*sorted(ROOT.glob("benchmarks/p*.toml")), ROOT / "benchmarks/ccp.toml"],
    ids=lambda path: path.stem,
)
def test_a_suite_names_files_that_exist(suite, tmp_path):
    for name in (
        "instances/pup/2-double-140.dl",
        "instances/pup/2-double-200.dl",
        "instances/pup/2-doublev-180.dl",
        "instances/ccp/a.asp",
        "peers/on_clingo.py",
    ):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    runs = Suite(suite, Overrides({"shared": str(tmp_path)})).runs
    paths = {word for run in runs for word in run.command + run.checker if "/" in word}
    assert [path for path in paths if not (ROOT / path).exists()] == []
