"""Runs the examples of a page of the manual."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.command import run_inside
from support.shipped import INSTANCES, ROOT

FILE = re.compile(r"```\w+\n((?:#|%|//) (\S+)\n.*?)```", re.DOTALL)
SESSION = re.compile(r"^\$ hwasp (.*)\n((?:[^$`].*\n)+)", re.MULTILINE)
COMMAND = re.compile(r"^    ([a-z].*)", re.MULTILINE)


def enter_users_folder(folder, monkeypatch):
    for name in ("benchmarks", "encodings", "instances"):
        (folder / name).symlink_to(ROOT / name)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")


def run(command):
    """The exit code and the output. Only what needs a shell pays for one."""
    if command.startswith("hwasp ") and "|" not in command:
        return run_inside(*shlex.split(command, comments=True)[1:])[:2]
    if not shutil.which(program := command.split()[0]):
        pytest.skip(f"{program} is not on PATH")
    done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, text=True, timeout=60)
    return done.returncode, done.stdout


def write_files(page):
    """Writes each block that starts with its file's name, and returns the names."""
    files = FILE.findall(page)
    for text, name in files:
        Path(name).write_text(text)
    return {name for _, name in files}


def check_sessions(page, capsys):
    """Each command after a `$` prints the lines that the page shows, and its tests pass."""
    sessions = SESSION.findall(page)
    assert sessions
    for name in write_files(page) - {word for line, _ in sessions for word in line.split()}:
        tests = [test for key, test in runpy.run_path(name).items() if key.startswith("test_")]
        assert tests, f"nothing runs {name}"
        for test in tests:
            test()
    for command, shown in sessions:
        done = run_inside(*shlex.split(command))
        printed = (done.out + done.err + capsys.readouterr().err).splitlines()
        for line in shown.splitlines():
            assert sorted(line.split()) in [sorted(each.split()) for each in printed], printed


def check_shipped_drivers(commands):
    # Those that may be skipped come last.
    for command in sorted(commands, key=lambda command: command.startswith("gringo")):
        ends_in_script = command.split(" | ")[-1].startswith("python")
        expected = {0} if ends_in_script else {20} if "pigeons" in command else {10, 30}
        assert run(command)[0] in expected, command


def check_tracing(page):
    shutil.copy(INSTANCES / "figure1-station.lp", "instance.lp")
    *writers, query = COMMAND.findall(page)
    assert [run(command)[0] for command in writers] == [10, 10, 0]
    for name in ("quickpup", "pred"):
        assert f"Search with {name}.py" in Path(f"{name}.html").read_text("utf-8")
    assert run(query)[1].startswith("1 unit2zone(1,z1) true\n")
