import re

import clingo
import pytest

from hwasp.errors import InputError, UsageError
from hwasp.loading import load
from hwasp.text.sources import Text
from support.programs import answers, contents, read

EVERY_STATEMENT = """
{ a; b; p(-2147483647; 0; 10; "x y ö") }. f. c ; d :- not a. :- 3 #sum { 2:a; 1000000:b; 1,c:c }.
#minimize { -5@-1 : a; 2147483647@2 : not b }. #project a/0. #external e. [free]
#heuristic a : b, c. [-1@2, level] #edge (u,v) : a. #show t(1) : a, b.
many(1..9000). long("%s").
""" % ("x" * 70000)


def script(*lines):
    return "\n".join(["#script (python)", "from clingo import Number", *lines, "#end.\n"])


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**files):
        for name, text in files.items():
            path = tmp_path / f"{name.replace('__', '/')}.lp"
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)

    return write


def test_the_program_is_the_one_that_clingo_writes(tmp_path):
    control = clingo.Control()
    control.register_backend(clingo.BackendType.Aspif, str(tmp_path / "a"), replace=True)
    control.add("base", [], EVERY_STATEMENT)
    control.ground([("base", [])])
    control.solve()
    expected = contents(load([tmp_path / "a"]))
    assert all(expected.values())
    assert contents(read(EVERY_STATEMENT)) == {**expected, "format": "gringo"}


def test_a_name_shown_twice_is_kept_twice():
    assert answers(read("{a}. #show a : a.")) == ["", "a a"]


def test_constants_override_the_program():
    text = "#const n = 1. p(n,s,m)."
    assert answers(read(text, constants=["n=2+1", 's="a. b"'])) == ['p(3,"a. b",m)']


@pytest.mark.parametrize("constant", ["n", "n=", "n=(", "N=1", "n=1. a", "n=“a”", "n=1 %"])
def test_a_malformed_constant_is_named(constant):
    with pytest.raises(InputError, match=re.escape(f"<{constant}>")):
        read("a.", constants=[constant])


@pytest.mark.parametrize(
    ("warnings", "lines"),
    [([], [1, 2]), (["none"], []), (["no-atom-undefined"], [2]), (["none", "atom-undefined"], [1])],
)
def test_warnings_can_be_switched(warnings, lines):
    messages = []
    read("x.", "a :- b.\np(1/0).", warnings=warnings, on_message=messages.append)
    assert sorted(int(message.split(":")[1]) for message in messages) == lines


@pytest.mark.parametrize(
    "number",
    ["2147483648", "-2147483649", "5 - 2147483648/2", "f(3000000000)", "0xB2D05E00", "9" * 5000,
     "0o27777777777", "0b" + "1" * 32],
    ids=lambda number: number[:20],
)  # fmt: skip
def test_a_number_beyond_32_bits_is_refused_with_its_place(number):
    harmless = 'p(2147483647, -2147483648, 0x7FFFFFFF, "9999999999", a9999999999). % 9999999999'
    with pytest.raises(InputError, match=r"^<string>:2: error: \w+ exceeds gringo's 32 bits"):
        read(harmless, f"{harmless}\np({number}).")
    with pytest.raises(InputError, match=r"^<n=.*>:1: error: \w+ exceeds"):
        read("p(n).", constants=[f"n={number}"])


def test_aspif_beside_source_may_show_no_such_number_either():
    with pytest.raises(InputError, match=r"^<string>:2: error: 3000000000 exceeds"):
        read("asp 1 0 0\n4 13 p(3000000000) 0\n0\n", "q(X) :- p(X).")


def test_an_unknown_warning_is_bad_usage():
    with pytest.raises(UsageError, match="unknown warning 'loud'"):
        read("a.", warnings=["loud"])


def test_errors_name_the_right_file_and_lines():
    with pytest.raises(InputError) as error:
        load([Text("a.\n\n", "one"), Text("\nb(X) :-\n a.", "two"), Text("c.", "three")])
    assert str(error.value).startswith("two:2:1-3:4: error: unsafe variables")
    assert str(error.value).endswith("two:2:3-4: note: 'X' is unsafe")


@pytest.mark.parametrize(
    ("first", "message"),
    [
        ("a.\nb :- a", "3:1-2: error: syntax error, unexpected EOF"),
        ("a.\nb :- % a", "3:1-2: error: syntax error, unexpected EOF"),
        ("&a { x ", "2:1-2: error: lexer error, unexpected EOF"),
        ("#script (", "2:1-2: error: lexer error, unexpected EOF"),
        ("b :-\n#program base.", "2:1-9: error: syntax error, unexpected #program"),
        ("a.\n %* %* *%", r"2:2: error: this comment lacks its \*%"),
        ("a.\n#script (python)", "2:1: error: this script lacks its #end"),
    ],
)
def test_nothing_runs_from_one_file_into_the_next(first, message):
    with pytest.raises(InputError, match=f"^one:{message}$"):
        load([Text(first, "one"), Text("% *%\nc.", "two")])


def test_each_file_begins_in_the_base_part():
    assert answers(read("a. #program other. b.", "c. % no line end", "d.")) == ["a c d"]


def test_includes_are_found_as_gringo_finds_them(folder, monkeypatch):
    folder(
        sub__main='#include "a.lp". #include %* c *% "b.lp" .\n#include "c.lp". % #include "no".',
        a="working.",
        sub__a="shadowed.",
        sub__b='beside("#include \\"no\\".").',
        library__c="library.",
    )
    monkeypatch.setenv("CLINGOPATH", "library")
    assert answers(load(["sub/main.lp"])) == ['beside("#include \\"no\\".") library working']


def test_an_include_inherits_the_program_part_and_returns_to_base(folder):
    folder(main='#program other. x. #include "a.lp". y.', a="hidden. #program base. z. #program o.")
    assert answers(load(["main.lp"])) == ["y z"]


def test_a_given_file_is_grounded_even_if_another_part_includes_it(folder):
    folder(main='#program other. #include "a.lp". x.', a="a.")
    assert answers(load(["main.lp", "a.lp"])) == answers(load(["a.lp", "main.lp"])) == ["a"]


def test_a_file_is_included_once(folder):
    folder(a='#const n = 1. a.\n#include "b.lp".', b='b.\n\n#include "./a.lp".')
    messages = []
    assert answers(load(["a.lp", "b.lp"], on_message=messages.append)) == ["a b"]
    assert [message.split(": warning: already")[0] for message in messages] == ["b.lp:3:1", "<cmd>"]


def test_places_stay_true_around_an_include(folder):
    folder(main='\n#include "a.lp". x :- y.', a="\n\n\nu :- v.")
    messages = []
    load(["main.lp"], on_message=messages.append)
    assert sorted(message.split()[0] for message in messages) == ["a.lp:4:6-7:", "main.lp:2:23-24:"]


def test_includes_may_nest_deeper_than_python_recurses(folder):
    folder(**{f"f{depth}": f'#include "f{depth + 1}.lp".' for depth in range(1100)}, f1100="a.")
    assert answers(load(["f0.lp"])) == ["a"]


def test_script_functions_are_called_and_print_to_standard_error(capfd):
    text = script("def f(x):", "  print('größe')", "  return [x, Number(x.number + 1)]")
    assert answers(read(text + "p(@f(1)).")) == ["p(1) p(2)"]
    assert capfd.readouterr() == ("", "größe\n")
    assert answers(read("p(@f(1)).")) == [""]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('\n#include "none.lp".', ":2:1: error: file could not be opened:\n  none.lp"),
        ('#include ".".', ":1:1: error: file could not be opened"),
        ("#include <incmode>.", ":1:1: error: #include <incmode>"),
        ("#include <other>.", ":1:.*error"),
        ("#script (lua)\n#end.", ":1:.*lua support not available"),
        (script("def main(control): pass"), ":1:1: error: a script with a main function"),
        (script("globals()['main'] = print"), ":1:1: error: a main function must be defined"),
        (script("def f(:"), ":1:1: error: the script failed:\n  <string>:3: SyntaxError"),
        (script("def f():", " 1/0") + "p(@f()).", ":6:3: .*\n  <string>:4: ZeroDivisionError"),
        (script("def f(): return 1") + "p(@f()).", ":5:3: error: @f returned 1, not a clingo"),
    ],
)
def test_what_cannot_be_grounded_is_refused_by_name(text, message):
    with pytest.raises(InputError, match="^<string>" + message):
        read("% an earlier file\nearlier.", text)


def test_source_may_use_the_atoms_of_an_aspif_file():
    ground = "asp 1 0 0\n1 1 1 1 0 0\n4 1 a 1 1\n0\n"
    assert answers(read("b :- a.", ground)) == answers(read(ground, "b :- a.")) == ["", "a b"]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["a.", "asp 1 0 0\n4 3 X y 0\n0"], "^<string>: beside source files, aspif may show only"),
        (["a.", "asp 1 0 0\n4 2 ö 0\n0"], "^<string>: beside source files, aspif may show only"),
        (["a.", "p cnf 0 0"], "dimacs cannot be combined"),
        (["asp 1 0 0\n0"] * 2, "two ground programs"),
        (["a.", "asp 1 0 0\n1 0 1 1 0 0"], ":2:12: the input is truncated"),
    ],
)
def test_other_mixtures_are_refused(texts, message):
    with pytest.raises(InputError, match=message):
        read(*texts)
