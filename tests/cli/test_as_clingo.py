"""Tools that call `clingo` get hwasp through a link of that name."""

import json
import subprocess
import sys
from pathlib import Path

import clingo
import clyngor
import pytest

import hwasp

FIRST_LINE = f"clingo version {clingo.__version__} (hwasp {hwasp.__version__})"


@pytest.fixture
def link(tmp_path, monkeypatch):
    (tmp_path / "clingo").symlink_to(Path(sys.executable).with_name("hwasp"))
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")


@pytest.mark.usefixtures("link")
def test_the_first_line_starts_as_clingos():
    def output(*flags):
        return subprocess.run(["clingo", *flags], input="a.", capture_output=True, text=True).stdout

    assert output().splitlines()[0] == output("--version").splitlines()[0] == FIRST_LINE
    assert json.loads(output("--outf=2"))["Solver"] == FIRST_LINE


@pytest.mark.usefixtures("link")
def test_clyngor_works_with_its_default_call():
    answers = clyngor.solve(inline="1 { p(1..n) } 1.", constants={"n": 2})
    assert set(answers) == {frozenset({("p", (1,))}), frozenset({("p", (2,))})}
    assert "Rules" in answers.statistics
    assert answers.command.startswith("clingo ")
    assert "-n 0" in answers.command
    assert clyngor.clingo_version()["clingo version"] == clingo.__version__
    with pytest.raises(clyngor.ASPSyntaxError) as caught:
        list(clyngor.solve(inline="a b."))
    assert (caught.value.filename, caught.value.lineno) == ("-", 1)


def test_windows_is_told_of_wsl_in_one_line():
    windows = (
        "import signal, sys; del signal.SIGALRM, signal.pthread_sigmask; sys.platform = 'win32'"
    )
    missing = "sys.modules.update(fcntl=None, resource=None)"
    command = [sys.executable, "-c", f"{windows}; {missing}; import hwasp.cli; hwasp.cli.main()"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert "WSL" in done.stderr
