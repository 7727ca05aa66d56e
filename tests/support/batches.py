"""Small suites for the tests of hwasp-bench, whose solvers are shell scripts."""

import csv
import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

from click.testing import CliRunner

from hwasp.bench.cli import main
from hwasp.bench.runs import Result, Run, Status

RELEASED = Path(__file__).parents[1] / "released"

# The solver runs each instance as a script, so an instance says what its run does.
SCRIPTED = """
[solvers.sh]
command = "sh"
[problems.p]
instances = "*.sh"
"""
SAT = "echo SATISFIABLE"


class Batch:
    def __init__(self, folder, suite=SCRIPTED, **scripts):
        self.folder = folder
        self.suite = folder / "suite.toml"
        self.output = folder / "out"
        self.results = self.output / "results.jsonl"
        self.suite.write_text(suite)
        for name, script in scripts.items():
            (folder / f"{name}.sh").write_text(script)

    def arguments(self, options):
        return [str(self.suite), "-o", str(self.output), "--plots=none", *map(str, options)]

    def run(self, *options):
        return CliRunner().invoke(main, self.arguments(options), catch_exceptions=False)

    def start(self, *options):
        command = [sys.executable, "-m", "hwasp.bench", *self.arguments(options)]
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def records(self):
        lines = self.results.read_text().split("\n")[1:-1] if self.results.exists() else []
        return [json.loads(line) for line in lines]

    def table(self, name="runs"):
        with (self.output / f"{name}.csv").open(newline="") as file:
            return list(csv.DictReader(file))

    def statuses(self):
        return {row["instance"].removesuffix(".sh"): row["status"] for row in self.table()}

    def written_number(self, name):
        """Wait for a script to write a number, such as its process id, into a file."""
        path = self.folder / name
        wait_until(lambda: path.exists() and path.read_text().endswith("\n"))
        return int(path.read_text())


def stored_batch(folder, name="results-version-1"):
    """A suite with the results that a release wrote for it."""
    shutil.copytree(RELEASED / name, folder, dirs_exist_ok=True)
    batch = Batch(folder, (folder / "suite.toml").read_text())
    batch.output.mkdir()
    (folder / "results.jsonl").rename(batch.results)
    return batch


def outcome(solver, status, *, instance="i", encoding="e", wall=1, costs=None, **found):
    names = ["key", "p", encoding, instance, solver]
    run = Run(*names, encoding, [], [], True, False, Path(), 16, None)
    usage = [wall, wall / 2, 10 * wall, 16, None]
    return run, Result(*names, Status(status), costs, False, *usage, 0, "", [], "", "", **found)


def local_cluster(folder, **options):
    import distributed

    return distributed.LocalCluster(
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=str(folder),
        **options,
    )


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def is_gone(pid):
    return not Path(f"/proc/{pid}").exists()
