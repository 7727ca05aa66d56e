import os
import sys
import time

import pytest

from hwasp.errors import InputError, Stopped
from hwasp.loading import load
from support.programs import answers, read

SILENT_AND_ENDLESS = "n(1..2000). :- n(A), n(B), n(C), n(D), A + B + C + D < 0."


def stop_after(seconds):
    deadline = time.monotonic() + seconds

    def pulse():
        if time.monotonic() > deadline:
            raise Stopped

    return pulse


def with_function(body, rules="p(@f())."):
    imports = "import os, resource, signal\nfrom clingo import Number"
    return f"#script (python)\n{imports}\ndef f():\n  {body}\n#end.\n{rules}"


def grounder_of(program):
    ((pid,),) = program.name_atoms().by_signature("p/1")
    return pid


@pytest.mark.parametrize("text", [SILENT_AND_ENDLESS, "n(0). n(X+1) :- n(X)."])
def test_a_pulse_stops_the_grounder(text):
    with pytest.raises(Stopped):
        read(text, pulse=stop_after(0.1))
    assert answers(read("a.")) == ["a"]


def test_a_pulse_ends_the_wait_for_standard_input_and_named_pipes(tmp_path, monkeypatch):
    os.mkfifo(tmp_path / "pipe")
    read_end, write_end = os.pipe()
    with open(read_end) as silent, open(write_end, "w"):
        monkeypatch.setattr(sys, "stdin", silent)
        for source in ("-", tmp_path / "pipe"):
            with pytest.raises(Stopped):
                load([source], pulse=stop_after(0.05))


@pytest.mark.parametrize(
    ("death", "error", "message"),
    [
        ("os._exit(0)", InputError, "ended before its work was done"),
        ("os.kill(os.getpid(), signal.SIGSEGV)", InputError, "nested too deeply"),
        ("os.kill(os.getpid(), signal.SIGKILL)", MemoryError, "killed"),
    ],
)
def test_a_grounder_that_dies_mid_pipe_yields_no_program(death, error, message):
    with pytest.raises(error, match=message):
        read(with_function(death, "{ a(1..20000) }. p(@f()) :- a(1)."))


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_running_out_of_memory_is_a_memory_error():
    size = "int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize() + 2**23"
    limit = f"resource.setrlimit(resource.RLIMIT_AS, ({size},) * 2); return Number(0)"
    with pytest.raises(MemoryError):
        read(with_function(limit, "n(@f()). n(X+1) :- n(X). #show."))


@pytest.mark.parametrize("how", ["release", "drop"])
def test_the_grounder_ends_with_its_program(how):
    program = read(with_function("return Number(os.getpid())"))
    pid = grounder_of(program)
    os.kill(pid, 0)
    if how == "release":
        program.release()
    else:
        del program
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_programs_loaded_in_turn_share_nothing():
    kept = read("p(1).")
    for number in range(2, 6):
        assert answers(read(f"#const n = {number}. p(n).")) == [f"p({number})"]
    assert list(kept.name_atoms().by_signature("p/1")) == [(1,)]
    assert read("a.", names=False).name_atoms is None
