import subprocess
import sys
import tracemalloc

import pytest

import hwasp
from hwasp.errors import InputError
from hwasp.program.constants import ALWAYS, MAX_ATOM, MODIFY_TRUE
from support.programs import answers, groups, read, weight_rules

COMPUTE = "B+\n0\nB-\n0\n1\n"


def aspif(*lines):
    return "\n".join(["asp 1 0 0", *lines, "0\n"])


def shown(names):
    return [f"4 1 {name} 1 {atom}" for atom, name in enumerate(names, 1)]


def smodels(*lines, compute=COMPUTE):
    return "\n".join([*lines, "0\n2 a\n3 b\n4 c\n0", compute])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (aspif("1 0 2 1 2 0 0", *shown("ab")), ["a", "b"]),
        (aspif("1 1 1 1 0 0", "1 1 1 2 1 2 1 1 2", *shown("ab")), ["", "a", "a b"]),
        (aspif("1 1 1 1 0 0", "1 0 2 2 3 1 1 1 -1 1", *shown("abc")), ["a", "b", "c"]),
        (aspif("1 1 2 1 2 0 0", "1 0 0 1 3 2 1 1 2 2", *shown("ab")), ["", "a", "b"]),
        (aspif("1 1 2 1 2 0 0", "6 2 1 -2", *shown("ab")), ["a"]),
        (aspif("1 1 0 0 0", "1 1 0 1 0 0", "10 empty choices"), [""]),
        (aspif("1 1 2 1 2 0 0", "4 3 x y 2 1 -2", "4 1 f 0"), ["f", "f", "f", "f x y"]),
        (aspif("1 0 1 1 0 0", "4 1 a 1 1", "4 1 a 0"), ["a a"]),
        (smodels("1 2 1 1 3", "1 3 1 1 2"), ["a", "b"]),
        (smodels("3 2 2 3 0 0", "2 4 2 1 2 2 3"), ["", "a", "a b", "b c"]),
        (smodels("3 2 2 3 0 0", "5 4 3 2 1 2 3 3 1"), ["a", "a b", "b c", "c"]),
        (smodels("8 2 2 3 0 0"), ["a", "b"]),
        (smodels("3 3 2 3 4 0 0", compute="B+\n2\n0\nB-\n3\n0\n1"), ["a", "a c"]),
        (smodels("90 0", "91 2 0", "91 3 1", "91 4 2"), ["b", "b c"]),
        (smodels("91 2 1", "92 2", compute="B+\n0\nB-\n0\nE\n3\n0\n1"), ["", "b"]),
        ("p cnf 2 2\n1\nc inside\n-2 0 2 0\n%\n0\n", ["1 2"]),
        ("p cnf 2 1\n-2 0\n", ["-1 -2", "-2 1"]),
        ("p cnf 1 1\n0\n", []),
        ("p wcnf 2 2 9\n9 1 0\n3 -1 2 0\n", ["-2 1", "1 2"]),
    ],
)
def test_statements_keep_their_meaning(text, expected):
    assert answers(read(text)) == expected


def test_directives_of_aspif():
    program = read(
        aspif("1 1 2 1 2 0 0", "2 -3 1 -1 -7", "2 5 0", "3 1 2", "7 4 1 -2 3 0", "8 90 7 2 1 2")
    )
    assert program.minimize.tolist() == [-3, -1, -7]
    assert program.priorities == {-3, 5}
    assert program.has_projection and program.projected.tolist() == [2]
    assert program.heuristics.tolist() == [MODIFY_TRUE, 1, -2, 3, ALWAYS]
    assert program.edges.tolist() == [0, 1, 3]


def test_weights_may_fill_32_bits():
    program = read(aspif("1 0 0 1 -2147483648 1 1 2147483647"))
    assert list(weight_rules(program)) == [([], -(2**31), [(1, 2**31 - 1)])]


def test_a_later_minimize_statement_of_smodels_outranks_an_earlier_one():
    program = read(smodels("6 0 1 0 2 7", "6 0 1 1 3 4"))
    assert groups(program.minimize, 3) == [(0, 1, 7), (1, -2, 4)]


def test_soft_clauses_cost_their_weight_when_false():
    program = read("p wcnf 2 2\n3 -1 0\n4 1 2 0\n")
    assert groups(program.minimize, 3) == [(0, 1, 3), (0, 3, 4)]
    assert program.rules.tolist()[:6] == [0, 1, 2, 3, -1, -2]


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ("_edge(1,2)", "_edge(2,1)", 3),
        ('_edge(f(a,b),",)")', '_edge(",)",f(a,b))', 3),
        ("_acyc_1_4_5", "_acyc_1_5_4", 3),
        ("_edge(1,1)", "_edge(1,2)", 2),
        ("_edge(1,1,1)", "_edge(1)", 4),
    ],
)
def test_edges_in_smodels_close_no_cycle(first, second, count):
    text = f"3 2 2 3 0 0\n0\n2 {first}\n3 {second}\n0\n" + COMPUTE
    assert hwasp.solve(text=text, models=0).finish().answer_count == count


def test_clauses_beyond_the_declared_count_hold_and_get_a_warning():
    messages = []
    assert answers(read("p cnf 2 1\n1 0\n-2 0\n", on_message=messages.append)) == ["-2 1"]
    assert len(messages) == 1 and "change its count to 2" in messages[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("asp 1 0 0\n1 0 1 1 0 0\n", ":2:12: the input is truncated: the closing 0"),
        ("asp 1 0 0\n\n1 0 1 1 0 2 3", ":3:14: expected a literal, .*; the input is truncated"),
        (aspif("1 0 1 1 0 2 3"), ":2:14: expected a literal, found the end of the line$"),
        (aspif("1 0 1 1 0 0 7"), ":2:13: expected the end of the line, found '7'"),
        (aspif("1 0 1 x 0 0"), ":2:7: expected an atom, found 'x'"),
        (aspif("1 0 1\u00a01 0 0"), ":2:5: expected a count, found U.00A0 NO-BREAK SPACE"),
        (aspif("1 0 0 0 1 0"), ":2:11: expected a literal, found '0'"),
        (aspif("1 0 1 2000000000 0 0"), f":2:7: expected an atom from 1 to {MAX_ATOM}"),
        (aspif("1 0 0 0 2000000000 1"), ":2:21: expected a literal"),
        (aspif("1 0 0 1 1 1 1 -1"), ":2:15: expected a weight from 0 to"),
        (aspif("2 0 1 1 " + "9" * 30), ":2:9: expected a weight from"),
        (aspif("4 9 a 0"), ":2:4: expected a name of 9 bytes"),
        (aspif("11"), ":2:1: expected a statement type"),
        (aspif("9 3 1 5"), ":2:3: there is no theory statement of type 3"),
        (aspif("9 0 1 5", "9 0 1 6"), ":3:5: a theory term with the number 1 is defined already"),
        (aspif("9 1 0 3 ab"), ":2:8: expected a name of 3 bytes"),
        (aspif("9 2 0 -1 1 0"), ":2:12: expected a theory term, but 0 is not defined above"),
        (aspif("9 0 0 5", "9 2 1 0 0"), ":3:7: expected a name, but 0 is no symbol"),
        (aspif("9 1 0 1 a", "9 5 1 0 1 7"), ":3:11: expected a theory element, but 7 is not"),
        (aspif("9 0 0 5", "9 6 1 0 0 0 0"), ":3:11: expected an operator, but 0 is no symbol"),
        ("asp 2 0 0\n0\n", ":1:1: aspif version 2.0 is not supported"),
        ("asp 1 0 0 fancy\n0\n", ":1:1: the aspif tag 'fancy'"),
        ("asp 1 0 0 incremental\n0\n0\n", ":1:1: error: incremental aspif makes several calls"),
        ("asp 1 0 0\n0\n0\n", ":3:1: text follows the end .* does not say incremental"),
        ("1 2 0 0\n", ":1:8: the input is truncated: the 0 that closes the rules"),
        ("1 2 0 0\n0\n2 a\n0\nB+\n0\n", ":6:2: the input is truncated: B-"),
        ("1 2 0 0\n0\n2\n0\n", ":3:2: expected the name of the atom"),
        (smodels("4 2 0 0"), ":1:1: smodels rule type 4 is not supported"),
        (smodels("1 2 1 2 3"), ":1:7: expected a count of negative literals from 0 to 1"),
        (smodels("90 0") + smodels("90 0"), ":12:1: .*incremental smodels"),
        ("p cnf 2 2\n1 2 0\n", ":2:6: the input is truncated: clause 2 of 2 .* clauses to 1$"),
        ("p cnf 2 1\n1 2", ":2:4: the input is truncated: the 0 that closes"),
        ("p cnf 2 1\n1 3 0", ":2:3: expected a literal from -2 to 2, found '3'"),
        ("c\np cnf 200000000 0\n", ":2:7: the header declares 200000000 variables"),
        ("p knf 1 1\n", ":1:1: .*only 'p cnf' and 'p wcnf'"),
    ],
)
def test_a_fault_is_named_with_its_line_and_column(text, message):
    with pytest.raises(InputError, match="^<string>" + message):
        read(text)


def test_sparse_atom_numbers_take_no_memory():
    tracemalloc.start()
    program = read(aspif(f"1 1 2 {MAX_ATOM} 5 0 0", f"4 1 a 1 {MAX_ATOM}"))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1_000_000
    assert program.atom_count == 2 and answers(program) == ["", "", "a", "a"]


def test_a_sparse_number_keeps_its_atom_when_the_table_reaches_it():
    far = 2**20 + 500
    near = " ".join(map(str, range(1, 201)))
    program = read(aspif(f"3 1 {far}", f"3 200 {near}", f"3 2 {far + 1} {far}"))
    assert program.projected.tolist()[-2:] == [202, 1]


def test_ground_input_does_not_import_clingo():
    imports = "import sys; from hwasp.loading import load; from hwasp.text.sources import Text"
    code = f"{imports}; load([Text('p cnf 1 0')]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "hwasp.formats.dimacs" in modules and "clingo" not in modules
