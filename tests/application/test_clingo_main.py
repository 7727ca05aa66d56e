"""`hwasp.clingo_main`."""

import json
import os
import re
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import clingo
import pytest

import hwasp
from support.command import ENDLESS


class Sizes(clingo.Application):
    program_name, version = "sizes", "2.1"

    def __init__(self):
        self.loud, self.sizes, self.messages = clingo.Flag(True), [], []

    def register_options(self, options):
        options.add("Sizes", "best,b,@1", "Try %A", self.parse, multi=True, argument="<n>")
        options.add("Sizes", "once", "Only once", bool)
        options.add_flag("Sizes", "loud", "Shout", self.loud)

    def parse(self, text):
        self.sizes.append(text)
        return text.isdigit()

    def validate_options(self):
        return "13" not in self.sizes

    def logger(self, code, message):
        self.messages.append(code)

    def print_model(self, model, printer):
        print("LOUD" if self.loud else "soft", len(model.symbols(atoms=True)))
        printer()

    def main(self, control, files):
        assert isinstance(control, hwasp.Control)
        for file in files:
            control.load(file)
        for size in self.sizes:
            control.ground([("size", [clingo.Number(int(size))])])
            control.solve()


class Calling:
    def __init__(self, main):
        self.main = lambda control, files: main(control)


@pytest.fixture(autouse=True)
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("p.lp").write_text("#program size(n). p(n,k). q(n/0). :~ p(n,k). [n]")


def test_an_application_has_its_options_and_prints_its_way(capfd):
    application = Sizes()
    assert hwasp.clingo_main(application, "p.lp -b1 --no-lou -c k=x --bes 2 -q1".split()) == 30
    lines = re.sub(r" \(Time.*", "", capfd.readouterr().out).splitlines()
    assert lines[0] == f"sizes version 2.1 (hwasp {hwasp.__version__})"
    assert lines[2:13] == [
        *("Solving...", "Answer: 1", "soft 1", "p(1,x)", "Optimization: 1"),
        *("Solving...", "Answer: 1", "soft 2", "p(1,x) p(2,x)", "Optimization: 3", "OPTIMUM FOUND"),
    ]
    assert set(application.messages) == {clingo.MessageCode.OperationUndefined}


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("-b x", 2, "--best=x: the value is not valid"),
        ("-b 13", 2, "rejects these options"),
        ("--once=a --once=b", 2, "--once is given twice"),
        ("--loud=very", 2, "not valid"),
        ("--quite", 2, "did you mean --quiet"),
        ("missing.lp", 65, "missing.lp: file could not be opened"),
    ],
)
def test_bad_arguments(words, code, message, capfd):
    assert hwasp.clingo_main(Sizes(), words.split()) == code
    errors = capfd.readouterr().err
    assert message in errors and "Traceback" not in errors


def test_the_last_model_is_printed_as_optimal(capfd):
    Path("p.lp").write_text("1 { a; b }. :~ a. [1] :~ b. [2]")
    application = clingo.Application()
    application.print_model = lambda model, printer: print(model, model.optimality_proven)
    assert hwasp.clingo_main(application, ["p.lp", "-V0", "--quiet=1"]) == 30
    assert capfd.readouterr().out.splitlines()[0] == "a True"


def test_the_options_of_a_theory_in_c_are_refused(capfd):
    application = Calling(print)
    application.register_options = lambda options: options._rep
    assert hwasp.clingo_main(application, []) == 2
    assert "theories in C" in capfd.readouterr().err


def test_the_help_has_both_kinds_of_flag(capfd):
    assert hwasp.clingo_main(Sizes(), ["--help"]) == 0
    text = capfd.readouterr().out
    assert text.startswith("Usage: sizes") and "--heuristic" in text
    assert re.search("-b, --best=<n> +Try <n>", text)


def test_without_a_main_it_does_what_the_command_does(capfd):
    Path("p.lp").write_text(
        "#include <incmode>. #const imax = 9. #program check(t). :- query(t), t < n."
    )
    assert hwasp.clingo_main(clingo.Application(), ["p.lp", "-V0", "-cn=2", "0"]) == 30
    assert capfd.readouterr().out == "query(2)\nSATISFIABLE\n"


def test_a_fault_of_the_application_has_its_traceback(capfd):
    assert hwasp.clingo_main(Calling(lambda control: 1 / 0), []) == 65
    assert "in <lambda>" in capfd.readouterr().err


def test_its_own_figures_follow_the_statistics(capfd):
    figures = {"Theory": {"Checks": 3, "Times": [0.5, float("inf")]}}
    application = Calling(
        lambda control: control.solve(on_statistics=lambda _, a: a.update(figures))
    )
    hwasp.clingo_main(application, ["--stats"])
    rows = "Theory\n  Checks     : 3\n  [Times 0]  : 0.5\n  [Times 1]  : inf\n"
    assert capfd.readouterr().out.endswith(rows)
    hwasp.clingo_main(application, ["--stats", "--outf=2"])
    printed = json.loads(capfd.readouterr().out)["Stats"]["Theory"]
    assert printed == {"Checks": 3, "Times": [0.5, "inf"]}


def search_for_ever(control):
    control.add(ENDLESS)
    control.ground()
    with pytest.raises(RuntimeError, match="stopped by signal"):
        control.solve()


def test_limits_hold_and_the_process_is_left_as_it_was(capfd):
    def state():
        return signal.getsignal(signal.SIGINT), threading.active_count(), os.listdir("/dev/fd")

    before = state()
    assert hwasp.clingo_main(Calling(search_for_ever), ["--time-limit=0.05"]) == 1
    assert state() == before
    with ThreadPoolExecutor() as pool:
        ended = pool.submit(hwasp.clingo_main, Calling(search_for_ever), ["--time-limit=0.05"])
    assert ended.result() == 1
    assert capfd.readouterr().out.count("TIME LIMIT   : 1") == 2


def test_a_call_that_is_left_open_ends_with_the_application():
    def leave(control):
        control.add(ENDLESS)
        control.ground()
        control.solve(async_=True)

    before = threading.active_count()
    assert hwasp.clingo_main(Calling(leave), ["--outf=3"]) == 0
    assert threading.active_count() == before
