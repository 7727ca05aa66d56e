import pytest

from support.solving import answers, counts, run

UNTRANSLATED = {"clausal_weights": False, "sat_prepro": False}


def test_weights_infer_without_a_choice():
    text = "{a;b;c;d}. :- not 8 #sum{5:a; 3,b:b; 2:c; 1:d} 8. :- b."
    assert answers(text, techniques=UNTRANSLATED) == ["a c d"]
    assert counts(text, techniques=UNTRANSLATED)["choices"] == 0


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("{x}. a :- b. b :- a. a :- x. :- x.", [""]),
        ("{x;y}. a :- 2 {b; x; y}. b :- a. :- x. :- not y.", ["y"]),
        ("{x}. {a;b;c} :- d, e, f. d :- a. e :- b. f :- c. d :- x. :- not x.", ["d x"]),
    ],
)
def test_unfounded_atoms_are_false_without_a_choice(text, wanted):
    assert answers(text, techniques=UNTRANSLATED) == wanted
    assert counts(text, techniques=UNTRANSLATED)["choices"] == 0


def test_a_candidate_with_a_smaller_model_is_refused():
    text = "{x(1..3)}. y(V,0); y(V,1) :- V = 1..3."
    text += "ok :- y(V,0), x(V), V = 2. ok :- y(2,1), not x(1). y(1..3,0..1) :- ok. :- not ok."
    assert answers(text + "#show x/1.") == ["x(2)", "x(2) x(3)"]


def test_edges_that_close_a_cycle_are_false_without_a_choice():
    text = "e(1,2). e(2,3). {e(3,1)}. #edge (X,Y) : e(X,Y)."
    assert answers(text) == ["e(1,2) e(2,3)"]
    assert counts(text)["choices"] == 0


@pytest.mark.parametrize(("closed", "count"), [("", 1), ("#edge (1000,0).", 0)])
def test_many_edges_at_once_are_checked(closed, count):
    assert len(answers("#edge (X-1,X) : X = 1..1000." + closed)) == count


def test_a_cost_bound_is_lexicographic():
    text = "{a;b}. :~ a. [1@2] :~ b. [5@1]"
    assert answers(text, opt_mode="enum", opt_bound=(1, 0)) == ["", "a", "b"]


@pytest.mark.parametrize(
    ("statements", "first"),
    [
        ("#heuristic b. [1,true]", "b"),
        ("#heuristic a. [2,true] #heuristic c. [3,true]", "c"),
        ("#heuristic a. [2,false] #heuristic b. [1,false]", "c"),
        ("#heuristic a. [1@2,true] #heuristic a. [9@1,false]", "a"),
        ("#heuristic b. [1,level] #heuristic b. [1,sign]", "b"),
        ("#heuristic c. [2,init] #heuristic c. [1,sign]", "c"),
        ("#heuristic a. [3,false] #heuristic c : not a. [2,true] #heuristic b. [1,true]", "c"),
        ("#heuristic a. [3,false] #heuristic c : a. [2,true] #heuristic b. [1,true]", "b"),
    ],
)
def test_heuristic_statements_pick_the_first_answer(statements, first):
    assert answers("1 {a;b;c} 1." + statements, models=1) == [first]


def test_a_factor_changes_the_search_and_not_the_result():
    text = "1 {p(P,1..5)} 1 :- P = 1..6. :- p(P,H), p(Q,H), P < Q."
    factors = [f"{text} #heuristic p(P,H) : P = 1..6, H = 1..5. [{f},factor]" for f in ("1", "P*H")]
    assert counts(factors[0])["choices"] != counts(factors[1])["choices"]
    assert answers(factors[1]) == []


@pytest.mark.parametrize(("condition", "warned"), [("not b", False), ("b", True)])
def test_statements_that_decide_nothing_are_reported(condition, warned):
    text = f"{{a;b}}. :- b. #heuristic a : {condition}. [1,true]"
    assert bool(run(text).finish().warnings()) == warned


def test_a_recursive_sum_is_founded_exactly_when_the_outside_reaches_its_bound():
    text = (
        "{x(1..7)}. a(X) :- x(X). a(1..7) :- h. h :- 12 #sum{X/3+3,X: a(X)}. :- not h. #show x/1."
    )
    subsets = [[x for x in range(1, 8) if bits >> x & 1] for bits in range(0, 256, 2)]
    enough = [xs for xs in subsets if sum(x // 3 + 3 for x in xs) >= 12]
    wanted = sorted(" ".join(f"x({x})" for x in xs) for xs in enough)
    assert answers(text, techniques=UNTRANSLATED) == wanted


def test_many_head_cycles_that_share_a_solver_are_each_minimal():
    text = "{x(1..70)}. a(X); b(X) :- X = 1..70. a(X) :- b(X), x(X). b(X) :- a(X), x(X)."
    text += ":- not a(X), X = 1..70. :- not b(X), X = 3..70. #show x/1."
    forced = [f"x({x})" for x in range(3, 71)]
    free = [[], ["x(1)"], ["x(2)"], ["x(1)", "x(2)"]]
    assert answers(text) == sorted(" ".join(sorted(forced + chosen)) for chosen in free)


def test_an_idle_statement_is_named_beside_a_working_one():
    text = "{p(1..2)}. q(X) :- p(X). #heuristic p(1..2). [2,true] #heuristic q(1..2). [1,true]"
    assert run(text).finish().warnings() == ["no #heuristic statement on q ever decided anything"]
