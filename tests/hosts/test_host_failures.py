"""Whole runs in which a host fails: the message, the exit code, and no process left behind."""

import os
import shlex
import signal
import subprocess
import time

import pytest

from hwasp.errors import DriverError, Stopped
from hwasp.hosts.loading import load_driver
from support.command import HWASP, run_inside, run_process
from support.steered import steer, write

HANGING_PERL = """
sub get_choice {
    my $child = fork or sleep 60, exit;
    print "$$ $child\\n";
    $SIG{$_} = 'IGNORE' for qw(INT TERM HUP);
    1 while 1;
}
"""


@pytest.fixture
def program(tmp_path):
    return write(tmp_path, "program.lp", "{ a; b }.")


def assert_gone(pids):
    """A process whose parent is gone may linger as a zombie."""
    command = ["ps", "-o", "stat=", "-p", ",".join(pids)]
    for _ in range(100):
        states = subprocess.run(command, capture_output=True, text=True).stdout.split()
        if all(state.startswith("Z") for state in states):
            return
        time.sleep(0.02)
    pytest.fail(f"{pids} still run")


@pytest.mark.parametrize(
    ("name", "code", "message"),
    [
        ("driver.pl", "sub get_choice {", "driver.pl:1: in loading: Missing right curly"),
        ("driver.pl", "sub get_choice { die 'why' }", "driver.pl:1: in get_choice: why"),
        ("driver.pl", "sub get_choice { exit }", "the driver called exit"),
        ("driver.lp", "choice(a", "driver.lp:2:1-2: error: syntax error"),
        ("driver.lp", "choice(a). :- get_choice.", "the driver's program has no answer"),
        ("driver.cpp", "int broken = ;", "driver.cpp:1:14: error"),
        ("driver.py", "def choiceVars():\n    print 'a'", "seems to be for Python 2"),
    ],
)
def test_a_faulty_driver_ends_the_run_with_70(tmp_path, program, name, code, message):
    done = run_inside("--heuristic", write(tmp_path, name, code), program)
    assert done.code == 70
    assert message in done.err
    assert "Traceback" not in done.err
    assert "SATISFIABLE" not in done.out


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("driver.pl", [], "this driver needs perl, but none is on the PATH"),
        ("driver.cpp", [], "compiler"),
        ("driver.lp", ["--heuristic-solver", "dlv -n 1"], "dlv -n 1: no such command"),
    ],
)
def test_a_missing_tool_is_named(tmp_path, program, monkeypatch, name, options, message):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CXX", raising=False)
    done = run_inside("--heuristic", write(tmp_path, name, "fallback."), *options, program)
    assert done.code == 70
    assert message in done.err


def test_a_hanging_script_ends_at_the_time_limit(tmp_path, program):
    driver = write(tmp_path, "driver.pl", HANGING_PERL)
    done = run_process("--heuristic", driver, "--time-limit=1", program)
    assert done.code == 1
    assert "TIME LIMIT" in done.out
    assert_gone(done.err.split()[:2])


def test_a_hanging_solver_ends_at_the_time_limit(tmp_path):
    pids = tmp_path / "pids"
    solver = shlex.join(["sh", "-c", f"sleep 60 & echo $$ $! > {shlex.quote(str(pids))}; wait"])
    driver = write(tmp_path, "driver.lp", "fallback.")
    assert steer(driver, "{ a }.", heuristic_solver=solver, time_limit=0.5).status == "UNKNOWN"
    assert_gone(pids.read_text().split())


@pytest.mark.parametrize("name", ["driver.c", "driver.pl"])
def test_a_pulse_ends_the_compiler_or_script_while_it_loads(tmp_path, monkeypatch, name):
    def pulse():
        if pids.exists() and pids.read_text().endswith("\n"):
            raise Stopped

    pids = tmp_path / "pids"
    hanging = write(tmp_path, "hang.sh", f"sleep 60 & echo $$ $! > {shlex.quote(str(pids))}; wait")
    monkeypatch.setenv("CC", shlex.join(["sh", str(hanging)]))
    with pytest.raises(Stopped):
        load_driver(write(tmp_path, name, "system $ENV{CC}"), {}, pulse=pulse)
    assert_gone(pids.read_text().split())


def test_malformed_flags_for_the_compiler_are_named(tmp_path, monkeypatch):
    monkeypatch.setenv("CFLAGS", "-D'open")
    with pytest.raises(DriverError, match="CFLAGS=-D'open: No closing quotation"):
        load_driver(write(tmp_path, "driver.c", ""), {})


def test_a_script_does_not_outlive_a_killed_hwasp(tmp_path, program):
    command = [*HWASP, "--heuristic", write(tmp_path, "driver.pl", HANGING_PERL), program]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        pids = process.stderr.readline().decode().split()
        os.kill(process.pid, signal.SIGKILL)
    assert len(pids) == 2
    assert_gone(pids)
