"""`N = #sum { ... }`: many bounds on one sum."""

from collections import Counter
from itertools import product

from support.solving import answers, counts


def test_each_value_has_its_answers():
    weights = [1, 2, 2, 3, -4, 5, 7]
    facts = "".join(f"w({index},{weight})." for index, weight in enumerate(weights))
    text = facts + "{ p(I) } :- w(I,_). n(N) :- N = #sum { W,I : p(I), w(I,W) }. #show n/1."
    sums = (
        sum(w * bit for w, bit in zip(weights, bits, strict=True))
        for bits in product([0, 1], repeat=7)
    )
    found = answers(text, techniques={"treat_as_large": True})
    assert Counter(found) == Counter(f"n({total})" for total in sums)


def test_the_terms_are_counted_once():
    text = "{ p(1..60) }. n(N) :- N = #sum { I : p(I) }. :- not n(700), not n(900)."
    assert counts(text, verify=True, lazy="no")["weight_constraints"] == 0
    assert {"n(700)", "n(900)"} & set(answers(text, models=1)[0].split())


def test_a_bound_on_a_counted_value_propagates():
    text = "{ p(1..12) }. :- N = #count { I : p(I) }, N > 1."
    assert len(answers(text)) == 13
    assert counts(text + ":- not p(3).", models=0)["choices"] == 0
