"""The flags that decide which answers come first, and `domRec`."""

import pytest

import hwasp
from hwasp import Driver
from support.solving import answers, run

COINS = "{ coin(1..8) }."
KEYS = "{ key(1..2); master }. ok :- master. ok :- key(1), key(2). :- not ok."
SHOWN_KEYS = KEYS + "#show key/1. #show master/0."
LOOPS = "{ s; t; free }. a :- s. a :- b. b :- a. c ; d :- t. c :- d. d :- c. e :- c. c :- e."


def first(text, **options):
    return " ".join(sorted(next(run(text, verify=True, **options)).atoms))


class Greedy(Driver):
    def on_atoms(self, atoms):
        self.all = [lit for signature in atoms for lit in atoms[signature].values()]

    def get_choice(self, assignment):
        return assignment.first_free(self.all)


@pytest.mark.parametrize("spelling", ["5,16", "false,show", "FALSE,Show", "5,show", "false,16"])
def test_the_recipe_for_a_minimal_answer(spelling):
    text = "{ fixed(1..3) }. broken(X) :- X = 1..3, not fixed(X). #show broken/1."
    assert first(text, dom_mod=spelling) == ""
    assert first(text, dom_mod="true,show") == "broken(1) broken(2) broken(3)"


@pytest.mark.parametrize(
    ("text", "dom_mod", "wanted"),
    [
        ("{ a; b }.", "pos", "a b"),
        ("{ a; b }.", "2,all", "a b"),
        ("{ a; b }. #heuristic a. [-1,sign]", "true", "b"),
        ("{ a; b }. #show. #show x : not a. #show b/0.", "false,show", ""),
        ("{ a; b; c }. :~ a. [1] :~ b. [-1]", "true,opt", "a"),
        ("{ a; b }. :- a, b. :~ a. [1@1] :~ b. [5]", "true,opt", "a"),
        (LOOPS, "true,scc", "a b c d e s t"),
        (LOOPS, "true,hcc", "c d e t"),
        (LOOPS, "3,4", "c d e t"),
        (LOOPS + ":- a, c.", "true,scc,disj", "c d e t"),
        ("p cnf 2 1\n1 -1 2 0\n", "true,show", "1 2"),
    ],
)
def test_each_pick(text, dom_mod, wanted):
    assert first(text, dom_mod=dom_mod, opt_mode="ignore") == wanted


@pytest.mark.parametrize("modifier", ["level", "init"])
def test_a_modifier_without_a_sign_puts_the_picked_atoms_first(modifier):
    text = "{ p(1..9); q }. :- p(X), q. :- not p(X), not q, X = 1..9. #show p/1."
    assert first(text, sign_def="pos") == ""
    assert first(text, sign_def="pos", dom_mod=f"{modifier},show").count("p") == 9


@pytest.mark.parametrize("value", ["8", "false,32", "false,shown", "", "5,1,2"])
def test_a_bad_modifier_is_refused(value):
    with pytest.raises(hwasp.UsageError, match="dom-mod"):
        run(COINS, dom_mod=value)


def test_signs():
    assert first(COINS, sign_def="pos").count("coin") == 8
    assert first("{ a; b }. c :- a, b.", sign_def="neg") == ""
    assert len({first(COINS, sign_def="rnd", seed=seed) for seed in range(10)}) > 7


def test_random_choices_vary_with_the_seed_and_respect_levels():
    text = "{ p(1..30) }. :- p(X), p(Y), X < Y. :- p(1..8), not p(9), not p(10)."
    options = {"sign_def": "pos", "rand_freq": 1}
    assert len({first(text, seed=seed, **options) for seed in range(10)}) > 4
    levelled = text + "#heuristic p(20). [1,true]"
    assert {first(levelled, seed=seed, **options) for seed in range(5)} == {"p(20)"}


@pytest.mark.parametrize("heuristic", [None, Greedy])
@pytest.mark.parametrize(
    ("text", "dom_mod", "wanted"),
    [
        (SHOWN_KEYS, "5,16", ["key(1) key(2)", "master"]),
        (SHOWN_KEYS + ":- key(1), master.", "3,16", ["key(1) key(2)", "key(2) master"]),
        ("1 { a; b }. #heuristic a. [1,false] #heuristic b. [2,false]", None, ["a", "b"]),
        ("1 { a; b }. #heuristic a. [1,true] #heuristic b. [1,false]", None, ["a"]),
    ],
)
def test_dom_rec_lists_the_minimal_answers(heuristic, text, dom_mod, wanted):
    assert answers(text, enum_mode="domRec", dom_mod=dom_mod, heuristic=heuristic) == wanted


def test_dom_rec_with_costs_lists_the_minimal_optima():
    found = run("1 { a; b; c }. :~ not a. [1]", enum_mode="domRec", dom_mod="5,16")
    assert [answer.atoms for answer in found if answer.optimal] == [("a",)]


def test_ignored_flags_are_warned_of():
    found = run("{ a }.", enum_mode="domRec", dom_mod="5,16", heuristic="Vsids", models=0)
    assert len(list(found)) == 2
    assert [text.split()[0] for text in found.warnings()] == ["--dom-mod", "--enum-mode=domRec"]
