from collections import Counter

import pytest

import hwasp
from hwasp.core import solver
from support.fuzzing.totals import REWRITTEN, agrees, check, clingo_answers

COUNT = 25 if solver.__file__.endswith(".py") else 200


def test_random_programs_with_totals_give_clingos_results():
    assert Counter(map(check, range(COUNT)))[REWRITTEN] > COUNT // 2


@pytest.mark.parametrize(
    "text",
    [
        """%@lazy
        t(V) :- V = #sum { I : p(I) }. #maximize { V : t(V) }.
        %@lazy
        :~ V = #sum { 3-2*I : p(I) } <= 0, V > 0. [1@1]""",
        """%@lazy
        t(G,V) :- G = 1..2, V = #count { I : p(I), G = 1 }, p(1).
        %@lazy
        u(V) :- V = #sum { E,f(E) : t(_,E); I : p(I) }. #show p/1.""",
    ],
    ids=["a priority whose tuples never hold", "a total of empty totals"],
)
def test_rare_programs_give_clingos_results(text):
    text = "{ p(1..2) }.\n" + text
    answers = list(hwasp.solve(text=text, opt_mode="enum", models=0, warn="none"))
    assert agrees(answers, clingo_answers(text), "enum")
