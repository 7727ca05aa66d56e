import copy
import json
import operator
import pickle
from itertools import product

import clingo
import pytest

from hwasp import Driver, Term
from hwasp.program.terms import value_of
from support.driving import drive

TEXTS = r"""#inf -2147483648 -3 0 9 10 () a b a_b aB _a a' -a -b "" "a" "a\"" "a#" "a\n" "a\\" "A"
    "é" "(,)" (1,) (a,) (1,2) (10,2) (9,2) (1,2,3) ((),) ((1,),) -(1,2) f(9) f(10) f(-1) f(a)
    f("),") f(()) g(1) a(1,1) f(1,2) f(g(1),2) f(g(1,2)) f(g(1),1) -f(1) -a(1,2)
    f(#inf) f(#sup) #sup"""
SYMBOLS = [*map(clingo.parse_term, TEXTS.split()), clingo.String("a b")]


class Reader(Driver):
    def on_atoms(self, atoms):
        self.atoms, self.tables = atoms, dict(atoms)


@pytest.fixture(scope="module", params=["source", "ground"])
def atoms(request):
    source = "".join(f"{{ p({each}) }}." for each in SYMBOLS) + "{ q; -r(1); at((1,2),op(3)) }."
    drive(source, reader := Reader(), grounded=request.param == "ground")
    return reader.atoms


@pytest.mark.parametrize("name", ["lt", "le", "gt", "ge", "eq", "ne"])
def test_terms_compare_as_clingo_compares_symbols(name):
    compare = getattr(operator, name)
    for first, second in product(SYMBOLS, SYMBOLS):
        ours = compare(value_of(str(first)), value_of(str(second)))
        assert ours == compare(first, second), (first, second)


def test_keys_are_their_texts_and_sort_as_in_gringo(atoms):
    texts = [each.number if each.type.name == "Number" else str(each) for each in sorted(SYMBOLS)]
    assert sorted(atoms["p/1"]) == [(text,) for text in texts]
    assert all((text,) in atoms["p/1"] for text in texts)


def test_a_term_has_the_parts_of_its_symbol():
    for symbol in SYMBOLS:
        term = Term(str(symbol))
        assert term.string == (symbol.string if symbol.type.name == "String" else None)
        if symbol.type.name == "Function":
            assert term.name == "-" * symbol.negative + symbol.name
            assert list(map(str, term.arguments)) == list(map(str, symbol.arguments))
        else:
            assert (term.name, term.arguments) == (term, ())
    assert Term("f(g(1,a),2)").arguments[0].arguments == (1, "a")


def test_a_term_passes_for_text():
    term = Term("f(10)")
    assert (repr(term), json.dumps({term: term})) == ("'f(10)'", '{"f(10)": "f(10)"}')
    assert "f(9)" < term < "f(11)" and term > float("inf")
    with pytest.raises(TypeError):
        sorted([term, None])


def test_a_table_can_be_copied_and_pickled(atoms):
    for twin in (pickle.loads(pickle.dumps(atoms["at/2"])), copy.deepcopy(atoms["at/2"])):
        assert twin == atoms["at/2"]
        assert [(place.arguments, task.name) for place, task in twin] == [((1, 2), "op")]


def test_deep_terms_and_texts_that_are_no_terms_can_be_sorted():
    low, high = (Term("s(" * 5000 + end + ")" * 5000) for end in ("9", "10"))
    assert sorted([high, Term("a b"), low, Term("))"), 1]) == ["))", 1, "a b", low, high]


def test_an_argument_may_be_a_tuple_or_a_symbol(atoms):
    table = atoms["at/2"]
    (lit,) = table.values()
    for key in [((1, 2), "op(3)"), tuple(clingo.parse_term("at((1,2),op(3))").arguments)]:
        assert key in table and table[key] == table.get(key) == lit
    assert ((2, 1), "op(3)") not in table and table.get(((2, 1), "op(3)"), 0) == 0
    with pytest.raises(KeyError, match=r"\(2, 1\)"):
        table[(2, 1), "op(3)"]


def test_an_atom_is_found_by_name_tuple_or_symbol(atoms):
    for symbol in SYMBOLS:
        lit = atoms["p/1"][symbol,]
        assert atoms.literal(f"p({symbol})") == atoms.literal(("p", symbol)) == lit
        assert atoms.literal(clingo.Function("p", [symbol])) == -atoms.literal(f"not p({symbol})")
    assert atoms.literal("at((1, 2), op(3))") == atoms.literal("at", (1, 2), "op(3)") > 0
    assert (atoms.literal("q"), atoms.literal("-r(1)")) == (atoms["q/0"][()], atoms["-r/1"][1,])
    assert atoms.literal("p(77)") is None
    with pytest.raises(KeyError, match=r"no predicate p/2.*; did you mean p/1"):
        atoms.literal("p(1,2)")
    with pytest.raises(KeyError, match=r"atoms\.literal looks up a single atom"):
        atoms["p(9)"]
