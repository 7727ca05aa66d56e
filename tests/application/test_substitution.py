"""`python -m hwasp.as_clingo`."""

import subprocess
import sys

import pytest

LIBRARY = """
import sys
import clingo, clingo.ast, hwasp
from clingo.application import clingo_main
from clingo.control import Control
from neighbour import GREETING

assert Control is clingo.Control is hwasp.Control and clingo_main is hwasp.clingo_main
members = {"solve", "assign_external", "get_const"}
assert all(vars(Control)[name].__doc__ for name in members)


class Wrapper:
    def __getattr__(self, name):
        return getattr(control, name)


class Counted(clingo.Model):
    def __init__(self, model):
        super().__init__(model._rep)

    def size(self):
        return len(self.symbols(shown=True))


class Grounding(clingo.Application):
    def main(self, control, files):
        control.add("g(1+1).")
        control.ground()


control = Control()
control.cycle = control  # so it lives until the interpreter is taken apart
with clingo.ast.ProgramBuilder(Wrapper()) as builder:
    clingo.ast.parse_string("a. b.", builder.add)
control.ground()
control.solve(on_model=lambda model: print(GREETING, Counted(model).size(), sys.argv[1:]))
print(*hwasp.solve(text="{ c }. :- not c.").finish().last.atoms, flush=True)
clingo_main(Grounding(), ["--text"])
sys.exit(7)
"""


def as_clingo(*arguments, folder):
    command = [sys.executable, "-m", "hwasp.as_clingo", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder)


@pytest.mark.parametrize(("start", "folder"), [(["lib/main.py"], "."), (["-m", "main"], "lib")])
def test_a_program_gets_ours_and_its_arguments(start, folder, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/main.py").write_text(LIBRARY)
    (tmp_path / "lib/neighbour.py").write_text("GREETING = 'hello'")
    done = as_clingo(*start, "-m", "x", folder=tmp_path / folder)
    assert (done.returncode, done.stderr) == (7, "")
    assert done.stdout == "hello 2 ['-m', 'x']\nc\ng(2).\n"


@pytest.mark.parametrize("arguments", [["missing.py"], ["-m", "missing"]])
def test_what_is_missing_is_named(arguments, tmp_path):
    done = as_clingo(*arguments, folder=tmp_path)
    assert done.returncode == 2 and "there is no" in done.stderr


def test_embedded_scripts_share_the_main_module_of_the_program(tmp_path):
    (tmp_path / "run.py").write_text(
        "import clingo, clingo.script\n"
        "clingo.script.enable_python()\n"
        "twice = lambda n: clingo.Number(2 * n.number)\n"
        "clingo.clingo_main(clingo.Application(), ['p.lp', '-V0'])\n"
    )
    (tmp_path / "p.lp").write_text(
        "#script (python)\ndef main(c):\n    c.ground([('two', [])]); c.solve()\n#end.\n"
        "#program two. p(@twice(1)).\n"
    )
    command = [sys.executable, "-m", "hwasp.as_clingo", "run.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.split() == ["p(2)", "SATISFIABLE"]
