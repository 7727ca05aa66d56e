import gzip

import clingo
import pytest

import hwasp
from hwasp.cli.command import execute
from hwasp.cli.console import Console
from support.command import run_inside, run_process
from support.steered import write

PROGRAM = """
#const n = 2.
item(1..n; "é x"; f(-1,(a,b))). -odd(2). never(X) :- item(X), X = 99.
{ take(I) } :- item(I). hidden :- take(1). :~ not take(I), item(I). [1,I]
#show take/1. #show both : take(1), take(2).
"""


class Looking(hwasp.Driver):
    def on_atoms(self, atoms):
        self.seen = {s: [(key, atoms.name(lit)) for key, lit in atoms[s].items()] for s in atoms}
        self.hidden = atoms.literal("hidden")

    def check_answer(self, assignment):
        return [hwasp.AddClause([-self.hidden])] if assignment.is_true(self.hidden) else []


@pytest.mark.parametrize("name", ["g.aspif", "g.aspif.gz"])
def test_a_stored_grounding_serves_drivers_as_its_source_does(tmp_path, name):
    source, stored = write(tmp_path, "p.lp", PROGRAM), tmp_path / name
    for n in (9, 3):
        done = run_inside("--ground-to", stored, "-c", f"n={n}", source)
        assert (done.code, done.out) == (0, "")
    results = []
    for file, constants in ((source, ["n=3"]), (stored, [])):
        options = {"constants": constants, "opt_mode": "enum", "opt_bound": [9], "models": 0}
        run = hwasp.solve(file, heuristic=(driver := Looking()), **options)
        results.append((sorted((sorted(each.atoms), each.costs) for each in run), driver.seen))
    assert results[0] == results[1]
    assert len(results[0][0]) == 16
    assert sorted(tmp_path.iterdir()) == [stored, source]


def test_clingo_reads_a_stored_grounding(tmp_path):
    stored = tmp_path / "g.aspif"
    run_inside("--ground-to", stored, write(tmp_path, "p.lp", "{ a; b }. :- not a, b. #show a/0."))
    control, shown = clingo.Control(["0"]), []
    control.load(str(stored))
    control.solve(on_model=lambda model: shown.append(str(model)))
    assert sorted(shown) == ["", "a", "a"]


@pytest.mark.parametrize(
    ("old", "text", "code", "cause"),
    [
        ("a.", "b.", 2, "is no ground program, so it is not overwritten"),
        ("asp 1 0 0\n0\n", "b(.", 65, "p.lp:1:3"),
        ("asp 1 0 0\n0\n", "#include <incmode>.", 2, "makes its own calls"),
        ("asp 1 0 0\n0\n", "p cnf 1 1\n1 0", 2, "only files in gringo's language"),
    ],
)
def test_a_failure_leaves_the_file_as_it_was(tmp_path, old, text, code, cause):
    (stored := tmp_path / "old").write_text(old)
    done = run_inside("--ground-to", stored, write(tmp_path, "p.lp", text))
    assert (done.code, stored.read_text(), len([*tmp_path.iterdir()])) == (code, old, 2)
    assert cause in done.err


def test_a_time_limit_ends_an_endless_grounding(tmp_path):
    endless = write(tmp_path, "p.lp", "p(0). p(X+1) :- p(X).")
    done = run_process("--ground-to", tmp_path / "g", "--time-limit=1", endless)
    assert (done.code, [*tmp_path.iterdir()]) == (1, [endless])


@pytest.mark.parametrize("columns", ["[[1],[]]", "[[-1],[1]]", "[[1]]", "[[1],[[]]]", "{"])
def test_damaged_names_are_located(tmp_path, columns):
    text = f"asp 1 0 0\n1 1 1 1 0 0\n10 hwasp-names p/1 {columns}\n0\n"
    driver = write(tmp_path, "d.py", "import hwasp\nclass D(hwasp.Driver): needs = ['p/1']")
    done = run_inside("--heuristic", driver, write(tmp_path, "g.aspif", text))
    assert done.code == 65
    assert "g.aspif:3:" in done.err


@pytest.mark.parametrize(
    ("flags", "line"),
    [
        ("--text", "{p(3)}."),
        ("--mode=gringo", "4 4 p(3) 1 1"),
        ("-o smodels", "2 p(3)"),
        ("--output=reify --reify-steps", "output(p(3),1,0)."),
    ],
)
def test_gringo_prints_what_any_run_reads(tmp_path, flags, line):
    (source := tmp_path / "p.lp.gz").write_bytes(gzip.compress("{ p(n) }.".encode("utf-16")))
    done = run_inside(*flags.split(), "-c", "n=3", source)
    assert (done.code, done.err) == (0, "")
    assert line in done.out.splitlines()


def test_gringo_runs_scripts_and_names_the_true_files(tmp_path):
    script = "#script (python)\ndef same(x): return x\n#end. p(@same(1))."
    first = write(tmp_path, "first.lp", script)
    assert run_process("--text", first).out == "p(1).\n"
    done = run_process("--text", first, write(tmp_path, "second.lp", "b(."))
    assert done.code == 65
    assert "second.lp:1:3-4: error: syntax error" in done.err
    assert "Traceback" not in done.err


def test_gringos_failures_have_the_commands_exit_codes(tmp_path):
    source = write(tmp_path, "p.lp", "a.")
    assert run_inside("--output=nonsense", source).code == 2
    with open(source) as unwritable:
        assert execute(["--text", str(source)], Console(unwritable.fileno(), 2)) == 74
