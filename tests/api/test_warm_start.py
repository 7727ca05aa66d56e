"""`--warm-start`: what it reads, and what the search makes of it."""

import gzip

import clingo
import pytest

import hwasp
from hwasp import Driver, InputError, UsageError
from hwasp.api.earlier_answer import read_answer
from hwasp.pulse import idle
from support.command import run_inside

# The shown atoms look like the marks of other formats, and hold what separates atoms.
ODD = """
{ v; s; -c; p("a b. \\"(", (1,)); p("é%", -2); q(1..6) }.
#show t : q(1). #show t : q(2).
#maximize { 1,v : v; 1,c : -c; 1,S : p(S,_); X,X : q(X), X > 1; -1 : q(1); -1,s : s }.
"""
BEST = {"v", "-c", 'p("a b. \\"(",(1,))', 'p("é%",-2)', "t", *(f"q({n})" for n in range(2, 7))}
PICK = "2 { p(1..9) } 3. hidden(X) :- p(X). :- p(4), p(5). #show p/1."


def first(text, warm_start, **options):
    with hwasp.solve(text=text, warm_start=warm_start, **options) as run:
        return set(next(run).atoms), run.warnings()


def read(text):
    return tuple(read_answer(text.encode(), "old", idle))


@pytest.mark.parametrize(
    "flags",
    ["", "-V0", "--outf=1", "--outf=2", "-q1,0 -s", "--outf=1 -V0", "--out-ifs=, --out-atomf=%s."],
)
def test_the_very_answer_comes_back_from_any_output(flags, tmp_path):
    (tmp_path / "odd.lp").write_text(ODD, "utf-8")
    (old := tmp_path / "old").write_text(
        run_inside(tmp_path / "odd.lp", *flags.split()).out, "utf-8"
    )
    assert first(ODD, old, opt_mode="ignore", sign_def="pos") == (BEST, [])


@pytest.mark.parametrize("flags", ["", "-V0", "--outf=2"])
@pytest.mark.parametrize(
    ("formula", "answer"),
    [
        ("p cnf 40 2\n1 0\n40 2 0\n", {str(n) for n in range(1, 41)}),
        ("* #variable= 3 #constraint= 1\n+1 x1 +1 x2 +1 x3 >= 1;\n", {"x1", "x2", "x3"}),
    ],
)
def test_the_values_of_a_formula_come_back(formula, answer, flags, tmp_path):
    (file := tmp_path / "formula").write_text(formula)
    (old := tmp_path / "old").write_text(run_inside(file, "--sign-def=pos", *flags.split()).out)
    run = hwasp.solve(file, warm_start=old, sign_def="neg").finish()
    assert (set(run.last.atoms), run.warnings()) == (answer, [])


@pytest.mark.parametrize(
    ("text", "atoms", "is_whole"),
    [
        ("Answer: 1\na b\nOptimization: 2\nAnswer: 2\na c", ["a", "b"], True),
        ("Answer: 1\na b\nAnswer: 2\n", ["a", "b"], True),
        ("Answer: 1\na\nb\nSATISFIABLE\n\nModels : 1\n", ["a", "b"], True),
        ("Answer: 1\na\nAnswer: 2\n\nSATISFIABLE\n", [], True),
        ('Answer: 1\na p(1,"x', ["a"], False),
        ("a b\nOptimization: 2\na p(", ["a", "b"], True),
        ("a b\na c\n", ["a", "c"], True),
        ("a\nb\n", ["a", "b"], False),
        (
            "x.lp:1:6-7: info: atom does not occur in any rule head:\n  b\n\na\nSATISFIABLE",
            ["a"],
            True,
        ),
        ('{"Call": [{"Witnesses": [{"Value": ["a", "b"]}, {"Value": ["a", "c', ["a", "b"], True),
        ('{"Call": [{"Witnesses": [{"Value": ["a", "b\\', ["a"], False),
        ("v 1 -2 0\nv -1\nv 2 0\ns SATISFIABLE\n", ["-1", "2"], False),
        ("v 1 -2 0\nv -1 -", ["1", "-2"], False),
        ('% old\nq( 2, a ). not b. % p.\np("%").', ["q(2,a)", "not b", 'p("%")'], False),
        ("%* a. *% p(1..2;3+4).q.", ["p(1)", "p(2)", "p(7)", "q"], False),
    ],
)
def test_the_last_complete_answer_is_read(text, atoms, is_whole):
    found, whole = read(text)
    assert (sorted(found) if ".." in text else found, whole) == (atoms, is_whole)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "old:1:1: the file ends, and holds no answer"),
        (
            "clingo version 5.8.0\nReading from x\nSolving...\nUNSATISFIABLE\n",
            "old:4:1: .*no answer",
        ),
        ("Answer: 1\nOptimization: 3\nOPTIMUM FOUND\n", "no answer"),
        ('{"Result": "UNKNOWN"}', "no answer"),
        ("s UNSATISFIABLE\n", "no answer"),
        ("Answer: 1\na p(1 b\nSATISFIABLE\n", "old:2:3: this atom is not closed"),
        ('{\n"Value": ["a", b]}', "old:2:16: expected an atom in quotes"),
        ("a\nb Name\n", "old:2:3: expected a solver's output, atoms or facts"),
        ("a.\np(1.\n", "old:2:4.*syntax error"),
        ("a.\n{ b }.\n", "old:2:3: b is no fact"),
    ],
)
def test_a_bad_file_is_located(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_text_encoding_will_do(encoding):
    data = 'Answer: 1\r\np("é")\r\nSATISFIABLE\r\n'.encode(encoding)
    for saved in (data, gzip.compress(data)):
        assert read_answer(saved, "old", idle).atoms == ['p("é")']


def test_a_stale_answer_is_repaired_with_one_warning():
    atoms, warnings = first(PICK, ["p(5)", "gone", "p(4)", "p(77)", "p(8)"])
    assert atoms == {"p(5)", "p(8)"}
    assert warnings == ["the program lacks 2 of the 5 atoms in the warm start: gone p(77)"]


def test_atoms_may_be_hidden_false_or_given_as_objects():
    start = ["hidden(7)", ("p", 2), clingo.parse_term("p(9)")]
    assert first(PICK, start) == ({"p(2)", "p(7)", "p(9)"}, [])
    assert first(PICK, [f"not p({n})" for n in (1, 2, 3, 4, 6, 8, 9)])[0] == {"p(5)", "p(7)"}


def test_no_answer_is_lost_or_repeated():
    every = [answer.atoms for answer in hwasp.solve(text=PICK, models=0)]
    warm = hwasp.solve(text=PICK, models=0, warm_start=hwasp.Answer(every[40]))
    found = [answer.atoms for answer in warm]
    assert (found[0], sorted(found)) == (every[40], sorted(every))


class Eager(Driver):
    def on_atoms(self, atoms):
        self.plan = list(atoms["p/1"].values())

    def get_choice(self, assignment):
        return assignment.first_free(self.plan)


@pytest.mark.parametrize("heuristic", [None, Eager, [Eager, None]])
def test_an_optimisation_goes_on_from_it(heuristic):
    start = hwasp.Answer(("p(8)", "p(9)"))
    run = hwasp.solve(text=PICK + "#minimize { X : p(X) }.", heuristic=heuristic, warm_start=start)
    costs = [answer.costs for answer in run]
    assert (costs[0], costs[-1], run.status) == ((17,), (3,), "OPTIMUM FOUND")


def test_the_flag(tmp_path):
    (tmp_path / "pick.lp").write_text(PICK)
    (tmp_path / "old.lp").write_text("p(6). p(7). gone.")
    done = run_inside(tmp_path / "pick.lp", "-V0", "--warm-start", tmp_path / "old.lp")
    assert sorted(done.out.splitlines()[0].split()) == ["p(6)", "p(7)"]
    assert done.err.count("lacks 1 of the 3 atoms") == 1
    done = run_inside(tmp_path / "pick.lp", "--warm-start", tmp_path / "absent")
    assert done[0] == 65 and "absent: file could not be opened" in done.err


def test_bad_arguments_are_refused_at_once():
    with pytest.raises(UsageError, match="must be a path, an Answer or atoms"):
        hwasp.solve(text=PICK, warm_start=3)
    with pytest.raises(UsageError, match="standard input cannot hold both"):
        hwasp.solve("-", warm_start="-")
