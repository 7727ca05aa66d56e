"""Signals, limits and streams, which need a process of their own."""

import json
import os
import pty
import resource
import signal
import subprocess
import sys

import pytest

from support.command import ENDLESS, ENDLESS_OPTIMISATION, HWASP, run_process

ENDLESS_GROUNDING = "n(1..2000). :- n(A), n(B), n(C), A + B + C < 0."
MAIN = "import hwasp.cli; hwasp.cli.main()"
HUGE_GROUNDING = f"p({','.join('X' * 300)}) :- X = 1..100000000."
# Lets the first answer be found, says that it is stuck, and then is.
STUCK_DRIVER = """
import ctypes, hwasp

class Stuck(hwasp.Driver):
    answered = False

    def on_answer(self, assignment):
        self.answered = True

    def get_choice(self, assignment):
        if self.answered:
            print("stuck", flush=True)
            {loop}
"""
LOOPS = {
    "Python": "while True: pass",
    # Locking a mutex twice waits in C for ever, with the interpreter released.
    "C": "m = (ctypes.c_long * 8)(); [ctypes.CDLL(None).pthread_mutex_lock(m) for _ in m]",
    "one call": "sum(range(10**15))",  # never lets go of the interpreter
}


@pytest.fixture
def start(tmp_path):
    processes = []

    def start(program, *arguments, **streams):
        (tmp_path / "program.lp").write_text(program)
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        processes.append(
            subprocess.Popen([*HWASP, "program.lp", *arguments], cwd=tmp_path, text=True, **streams)
        )
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.communicate()


def wait_for(text, stream):
    assert any(text in line for line in stream)


@pytest.mark.parametrize(
    ("program", "code", "result"),
    [(ENDLESS_GROUNDING, 1, "UNKNOWN"), (ENDLESS_OPTIMISATION, 11, "SATISFIABLE")],
)
def test_time_limit(program, code, result):
    done = run_process("--outf=2", "-q1", "--time-limit=0.5", stdin=program)
    report = json.loads(done.out)
    assert (done.code, report["Result"], report["TIME LIMIT"]) == (code, result, 1)
    assert len(report["Call"][0].get("Witnesses", [])) == code // 10


@pytest.mark.parametrize(
    ("language", "number"),
    [("Python", signal.SIGINT), ("C", signal.SIGTERM), ("one call", signal.SIGTERM)],
)
def test_a_signal_ends_a_stuck_driver_with_the_best_answer(language, number, start, tmp_path):
    (tmp_path / "stuck.py").write_text(STUCK_DRIVER.format(loop=LOOPS[language]))
    process = start("{ p(1..9) }.", "0", "--heuristic=stuck.py", "--outf=2", "-q1")
    wait_for("stuck", process.stderr)
    process.send_signal(number)
    out, err = process.communicate(timeout=20)
    report = json.loads(out)
    assert (process.returncode, report["INTERRUPTED"]) == (11, 1)
    assert "Traceback" not in err
    assert len(report["Call"][0]["Witnesses"]) == 1


@pytest.mark.parametrize(("method", "code"), [("__init__", 1), ("on_atoms", 1), ("on_answer", 11)])
def test_the_time_limit_ends_a_driver_that_keeps_the_interpreter(method, code, tmp_path):
    (tmp_path / "stuck.py").write_text(
        "import hwasp\n"
        "class Stuck(hwasp.Driver):\n"
        f"    calls = {3 if code == 11 else 0}\n"
        f"    def {method}(self, argument=None):\n"
        "        self.calls -= 1\n"
        "        sum(range(10**15 * (self.calls < 0)))\n"
    )
    flags = "--heuristic=stuck.py", "--outf=2", "--time-limit=1", "--stats", "0"
    done = run_process(*flags, stdin="{ p(1..9) }.", cwd=tmp_path)
    report = json.loads(done.out)
    assert (done.code, report["TIME LIMIT"]) == (code, 1)
    witnesses = report["Call"][0].get("Witnesses", [])
    assert len(witnesses) == report["Models"]["Number"] == (3 if code == 11 else 0)


def test_a_driver_that_raises_keyboard_interrupt_interrupts_the_run(tmp_path):
    (tmp_path / "quitter.py").write_text(STUCK_DRIVER.format(loop="raise KeyboardInterrupt"))
    done = run_process(
        "--heuristic=quitter.py", "--outf=2", "0", stdin="{ p(1..9) }.", cwd=tmp_path
    )
    assert (done.code, json.loads(done.out)["INTERRUPTED"]) == (11, 1)


def test_answers_are_shown_while_the_search_goes_on(start):
    process = start(ENDLESS_OPTIMISATION, "-t2")
    wait_for("Optimization:", process.stdout)
    process.send_signal(signal.SIGINT)
    assert "INTERRUPTED  : 1\n" in process.stdout.read()
    assert process.wait(20) == 11


def test_racers_end_when_the_command_is_killed(start):
    process = start(ENDLESS_OPTIMISATION, "-t2")
    wait_for("Optimization:", process.stdout)
    process.kill()
    process.communicate(timeout=20)  # the pipes stay open for as long as any racer lives
    assert process.returncode == -signal.SIGKILL


def test_a_reader_that_leaves_ends_the_run_quietly(start):
    process = start("{ p(1..60) }.", "0")
    wait_for("Answer", process.stdout)
    process.stdout.close()
    assert process.wait(20) == 11
    assert "ERROR" not in process.stderr.read()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_reported(start):
    with open("/dev/full", "w") as full:
        process = start("a.", stdout=full)
    assert process.wait(20) == 74
    assert "No space left" in process.stderr.read()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.parametrize("limit", ["flag", "ulimit"])
def test_out_of_memory(limit):
    def ulimit():
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

    flags, preparation = (["--memory-limit=80"], None) if limit == "flag" else ([], ulimit)
    done = run_process("--outf=2", *flags, stdin=HUGE_GROUNDING, preexec_fn=preparation)
    assert (done.code, json.loads(done.out)["Result"]) == (33, "UNKNOWN")
    assert done.err.endswith("*** ERROR: (hwasp): out of memory\n")


GREEDY = {
    "script.lp": "#script (python)\nhoard = bytearray(10**10)\n#end.",
    "call.lp": "#script (python)\ndef f(): return bytearray(10**10)\n#end. p(@f()).",
    "driver.pl": "sub get_choice { my @hoard; push @hoard, 'x' x 1e7 while 1 }",
    "driver.cpp": "#include <hwasp.hpp>\nstruct D : hwasp::Driver { char *volatile hoard;\n"
    "void get_choice() override { hoard = new char[1L << 34]; } };\nHWASP_DRIVER(D)",
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.parametrize("name", GREEDY)
def test_out_of_memory_in_the_users_code(name, tmp_path):
    (tmp_path / name).write_text(GREEDY[name])
    flag = f"--heuristic={name}" if name.startswith("driver") else name
    done = run_process("--memory-limit=400", flag, "-", stdin="{ a }.", cwd=tmp_path)
    assert (done.code, "Traceback" in done.err) == (33, False)


@pytest.mark.parametrize("limit", [8, 12])
def test_too_few_descriptors_get_a_message(limit):
    def ulimit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (limit, limit))

    done = run_process(stdin="a.", preexec_fn=ulimit)
    assert (done.code, "raise ulimit -n" in done.err, "Traceback" in done.err) == (70, True, False)


LEAVES_WORK_FOR_THE_END = """
import atexit
log = open("log", "a")
log.write("never closed, ")
atexit.register(log.write, "at exit")
"""


def test_a_script_imports_from_the_working_folder_and_ends_as_python_does(tmp_path):
    (tmp_path / "helper.py").write_text(LEAVES_WORK_FOR_THE_END)
    # `python -m` would put the folder on the path by itself.
    command = [sys.executable, "-I", "-c", f"import sys; sys.path = {sys.path!r}; {MAIN}"]
    script = b"#script (python)\nimport helper\n#end."
    assert subprocess.run(command, input=script, cwd=tmp_path, timeout=60).returncode == 30
    assert (tmp_path / "log").read_text() == "never closed, at exit"


def test_a_driver_in_a_race_ends_as_python_does(tmp_path):
    driver = f"{LEAVES_WORK_FOR_THE_END}import hwasp\nclass Idle(hwasp.Driver): pass\n"
    (tmp_path / "idle.py").write_text(driver)
    run_process("--heuristic=idle.py", "-t2", "--time-limit=1", stdin=ENDLESS, cwd=tmp_path)
    # The driver is loaded once to be checked, and once by its racer.
    assert (tmp_path / "log").read_text() == 2 * "never closed, at exit"


def test_output_is_utf8_and_free_of_what_drivers_print(tmp_path):
    (tmp_path / "loud.py").write_text(
        "import os, hwasp\n"
        "class Loud(hwasp.Driver):\n"
        "    def on_atoms(self, atoms):\n"
        "        print('printed'); os.write(1, b'written')\n"
        "        self.log = open('log', 'w'); self.log.write('never closed')\n"
    )
    locale = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    (tmp_path / "dö.lp").write_text('p("é€").', encoding="utf-8")
    done = run_process("--heuristic=loud.py", "--outf=2", "dö.lp", env=locale, cwd=tmp_path)
    assert json.loads(done.out)["Input"] == ["dö.lp"]
    assert json.loads(done.out)["Call"][0]["Witnesses"][0]["Value"] == ['p("é€")']
    assert "printed" in done.err
    assert "written" in done.err
    assert (tmp_path / "log").read_text() == "never closed"


def test_progress_shows_on_a_terminal_only(start):
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    piped = start(ENDLESS, env=environment)
    wait_for("Solving", piped.stdout)
    start(ENDLESS, stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    while b"conflicts" not in shown:
        shown += os.read(screen, 200)
    os.close(screen)
    piped.terminate()
    assert "conflicts" not in "".join(piped.communicate(timeout=20))
