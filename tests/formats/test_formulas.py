"""OPB, WBO and weighted CNF. The property test draws many more."""

import json
import random

import pytest

from hwasp.errors import InputError
from support.command import run_inside
from support.programs import read
from support.solving import answers, run

OPB = "* #variable= 2 #constraint= 1\nmin: +3 x1 +5 x2;\n+1 x1 +1 x2 >= 1;\n"
WCNF = "c the optimum is 4\nh 1 2 0\n7 -1 0\n4 -2 0\n"
SOFT = "\n[2] +1 x1 >= 1;\n[3] -1 x1 >= 0;\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("* #variable= 2 #constraint= 1 #equal= 0 intsize= 1\n1 x1 >= 1;", ["-x2 x1", "x1 x2"]),
        ("+1 x2\n* +1 x3\n+1 ~x1\n=\n2\n; * done", ["-x1 x2"]),
        ("+2*x1+3x2<=2;1 x1>0;", ["-x2 x1"]),
        ("-1 x1 -1 x1 +1 ~x1 < -1 ;", ["x1"]),
        ("* #variable= 0 #constraint= 0", [""]),
        (">= 1;", []),
        ("h 2 0\nh -1 0", ["-1 2"]),
    ],
)
def test_constraints_keep_their_meaning(text, expected):
    assert answers(text) == expected


@pytest.mark.parametrize("strategy", ["bb", "usc"])
@pytest.mark.parametrize(
    ("text", "costs"),
    [
        ("max: +3 x1 +5 x2;\n+1 x1 +1 x2 <= 1;", (-5,)),
        ("soft: ;" + SOFT, (2,)),
        ("soft: 3;" + SOFT, (2,)),
        ("soft: 2;" + SOFT, ()),
        ("5 1 0\n90 -1 0\n0 2 0\n1 0", (6,)),
        ("p wcnf 1 2\n3000000001 1 0\n3000000000 -1 0", (3000000000,)),
        (f"{2**62 + 9} 0\n{2**61} 1 0\n{2**60} -1 0", (2**62 + 9 + 2**60,)),
        (f"h 1 2 0\nh 3 4 0\n{2**62} -1 0\n{2**62 - 9} -2 0\n3 -3 0\n5 -4 0", (2**62 - 6,)),
    ],
)
def test_the_optimum_is_found(text, costs, strategy):
    assert run(text, opt_strategy=strategy, verify=True).finish().costs == costs


def test_huge_coefficients_count_to_the_last_digit():
    rng = random.Random(0)
    weights = [rng.getrandbits(59) for _ in range(10)]
    terms = " ".join(f"+{weight} x{number}" for number, weight in enumerate(weights, 1))
    [answer] = run(f"{terms} = {sum(weights[::3])};", models=0)
    assert [atom for atom in answer.atoms if atom[0] == "x"] == ["x1", "x4", "x7", "x10"]
    assert answers(f"{terms} = {sum(weights[::3]) + 1};") == []


def test_a_driver_sees_each_variable_once():
    names = read("+1 x2 +1 ~x1 >= 1;").name_atoms()
    assert names.signatures() == ["x1/0", "x2/0"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("+1 x1 +2 x1 ~x2 >= 1;", "1:13: non-linear OPB"),
        ("min: +1 x1*x2;", "1:11: non-linear OPB"),
        ("+1 x1 >= 1;\n+1 x2 >= 1", "2:11: the input is truncated: the ';'"),
        ("+1 x1 >= 1\n+1 x2 >= 1;", "2:1: expected ';', found '.1'"),
        ("+1 x1 != 1;", "1:7: expected a coefficient or a relation, found '!='"),
        ("+1.5 x1 >= 1;", "1:1: expected a coefficient or a relation, found '.1.5'"),
        ("+1 y1 >= 1;", "1:4: expected a variable such as x1, found 'y1'"),
        ("+1 x0 >= 1;", "1:5: expected the number of a variable from 1 to"),
        ("+1 x1 >= 1;\nmin: +1 x1;", "2:1: expected a coefficient or a relation, found 'min:'"),
        (f"+1 x1 >= {2**64};", "1:10: expected a bound from"),
        (f"+{2**62} x1\n-{2**62} x2 >= 1;", "2:1: with this one, the coefficients exceed 63 bits"),
        ("[2 +1 x1 >= 1;", "1:4: expected ']'"),
        ("* a comment", "1:12: the input is truncated: the header or a first statement"),
        ("* #variable= 1 #constraint= 1\n1 x2 >= 1;", "2:4: .* variable from 1 to 1, found '2'"),
        ("* #variable= 1 #constraint= 2\n1 x1 >= 1;", "2:11: .* truncated: constraint 2 of 2"),
        ("h 1 0\nh 200000000 0", "2:1: this line implies 200000000 variables"),
        (f"{2**62} 1 0\n {2**62} 2 0", r"2:2: with this weight, the costs add up to 2\^63"),
        ("h 1 0\n-3 2 0", "2:1: expected a weight from 0 to"),
        ("h 1 0\n3 2", "2:4: the input is truncated: the 0 that closes"),
    ],
)
def test_a_fault_is_named_with_its_line_and_column(text, message):
    with pytest.raises(InputError, match=f"^<string>:{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "values", "numbers", "cost"),
    [(OPB, "v x1 -x2", [1, -2], 3), (WCNF, "v 01", [-1, 2], 4)],
)
def test_the_output_is_that_of_the_competition(tmp_path, text, values, numbers, cost):
    (path := tmp_path / "formula").write_text(text)
    code, out, _ = run_inside(path)
    lines = [line for line in out.splitlines() if not line.startswith("c ")]
    assert code == 30 and lines[-3:] == [values, f"o {cost}", "s OPTIMUM FOUND"]
    witness = json.loads(run_inside(path, "--outf=2").out)["Call"][0]["Witnesses"][-1]
    assert (witness["Value"], witness["Costs"]) == (numbers, [cost])


@pytest.mark.parametrize(("flags", "count"), [([], 1), (["--quiet=0"], 3)])
def test_opb_prints_only_the_last_values_unless_asked(tmp_path, flags, count):
    (path := tmp_path / "formula").write_text("+1 x1 +1 x2 >= 1;")
    assert run_inside(path, "-n0", *flags).out.count("\nv ") == count


def test_maxsat_with_no_soft_clause_has_the_optimum_0_and_its_output_starts_a_run(tmp_path):
    (path := tmp_path / "formula").write_text("h 1 2 0\nh -1 0\n")
    assert run_inside(path, "-V0") == (30, "v 01\no 0\ns OPTIMUM FOUND\n", "")
    path.write_text("h 1 2 3 4 0\n")
    (start := tmp_path / "start").write_text("v 1111\no 0\nv 1010\no 0\nv 01")
    assert run_inside(path, "-V0", "--warm-start", start).out.startswith("v 1010\n")


@pytest.mark.parametrize(
    ("text", "flag", "ending"),
    [
        ("h 1 2 0\n3 -1 0\n4 -2 0\n", "--outf=0", "o 7\nv 10\no 3\ns OPTIMUM FOUND\n"),
        ("min: 3 x1 +4 x2;\n+1 x1 +1 x2 >= 1;", "-q1", "o 7\nv x1 -x2\no 3\ns OPTIMUM FOUND\n"),
        ("1 {a;b}. :~ a. [3] :~ b. [4]", "--outf=1", "COST 7\nANSWER\na.\nCOST 3\nOPTIMUM\n"),
    ],
)
def test_a_list_of_the_cheapest_ends_on_the_optimum_for_a_competition(text, flag, ending, tmp_path):
    (path := tmp_path / "input").write_text(text)
    assert run_inside(path, "--best=3", "-V0", flag).out.endswith(ending)
