"""How much one refused candidate rules out."""

from support.solving import answers, counts

# The largest independent sets of a path, by saturation.
LARGEST = """
node(1..n). edge(X,X+1) :- node(X), node(X+1).
{ in(X) } :- node(X). :- edge(X,Y), in(X), in(Y).
more(X) :- in(X). more(X) ; less(X) :- node(X), not in(X).
same(0). same(X) :- same(X-1), in(X), more(X). same(X) :- same(X-1), not in(X), less(X).
spoilt :- same(n). spoilt :- edge(X,Y), more(X), more(Y).
more(X) :- spoilt, node(X). less(X) :- spoilt, node(X). :- not spoilt.
#show in/1.
"""


def test_saturation_leaves_the_largest_sets():
    wanted = ["in(1) in(3) in(5)", "in(1) in(4)", "in(2) in(4)", "in(2) in(5)"]
    assert answers(LARGEST, constants={"n": 5}) == wanted


def test_a_fixed_rival_head_is_a_better_excuse_than_a_false_body():
    text = """{ on(1..40) }. a(X) ; b(X) :- on(X). a(X) :- X = 1..40, not on(X).
        a(X) :- both, X = 1..40. b(X) :- both, X = 1..40. both :- a(X), b(X). :- not both."""
    assert answers(text) == []
    assert counts(text)["conflicts"] == 0


def test_a_partial_candidate_is_refused_before_unrelated_choices():
    text = LARGEST + "{ idle(1..150) }. #heuristic in(X) : node(X). [1,level]"

    def choices(early):
        techniques = {"early_minimality": early}
        return counts(text, constants={"n": 16}, techniques=techniques)["choices"]

    assert 3 * choices(True) < choices(False)
