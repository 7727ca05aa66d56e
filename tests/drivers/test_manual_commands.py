"""The commands in the pages on shipped drivers and on tracing."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hwasp.shipped import listing
from support.command import run_inside
from support.shipped import INSTANCES, ROOT

COMMAND = re.compile(r"^    ([a-z].*)", re.MULTILINE)


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def run(command):
    """The exit code and the output. Only what needs a shell pays for one."""
    if command.startswith("hwasp ") and "|" not in command:
        return run_inside(*shlex.split(command)[1:])[:2]
    if not shutil.which(program := command.split()[0]):
        pytest.skip(f"{program} is not on PATH")
    done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, text=True, timeout=60)
    return done.returncode, done.stdout


@pytest.fixture(autouse=True)
def users_folder(tmp_path, monkeypatch):
    for name in ("benchmarks", "encodings", "instances"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")


def test_the_shipped_drivers_solve_their_examples():
    commands = COMMAND.findall(page("heuristics.md"))
    assert commands
    # Those that may be skipped come last.
    for command in sorted(commands, key=lambda command: command.startswith("gringo")):
        ends_in_script = command.split(" | ")[-1].startswith("python")
        expected = {0} if ends_in_script else {20} if "pigeons" in command else {10, 30}
        assert run(command)[0] in expected, command


def test_every_shipped_file_is_in_the_manual():
    names = {path.name for paths in listing().values() for path in paths}
    assert names - set(re.findall(r"[\w.-]+\.\w+", page("heuristics.md"))) == set()


def test_the_tracing_commands_write_pages_and_list_the_choices():
    shutil.copy(INSTANCES / "figure1-station.lp", "instance.lp")
    *writers, query = COMMAND.findall(page("tracing.md"))
    assert [run(command)[0] for command in writers] == [10, 10, 0]
    for name in ("quickpup", "pred"):
        assert f"Search with {name}.py" in Path(f"{name}.html").read_text("utf-8")
    assert run(query)[1].startswith("1 unit2zone(1,z1) true\n")
