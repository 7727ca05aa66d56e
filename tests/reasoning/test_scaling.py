"""Shapes that invite quadratic work. Work is counted in the solver's steps, and not timed."""

import pytest

import hwasp
from hwasp.loading import load
from hwasp.reasoning.options import Options
from hwasp.text.sources import Text
from support.reasoners import reasoner_for

SIZE = 8000
CHOICES = "{ x(1..n) }."
SHAPES = {
    "a loop with an entry at each atom": ("a(I) :- x(I). a(I \\ n + 1) :- a(I). :- not a(1).", ()),
    "a ring of edges": ("#edge (I, I \\ n + 1) : I = 1..n, not x(I).", ()),
    "a long descent": (":~ not x(I), I = 1..n. [I \\ 7 + 1, I]", (0,)),
}


@pytest.mark.parametrize(("text", "costs"), SHAPES.values(), ids=SHAPES)
def test_work_grows_with_the_size_and_not_its_square(text, costs):
    program = load([Text(CHOICES + text)], constants=[f"n={SIZE}"])
    reasoner = reasoner_for(program, Options())
    models = list(reasoner.models())
    assert models[-1].costs == costs
    assert len(models) < SIZE / 20
    assert reasoner.solver.clauses.ticks < SIZE**2 / 25


@pytest.mark.parametrize("strategy", ["auto", "usc"])
@pytest.mark.parametrize("size", [2, 3])
def test_many_trivial_cores_do_not_each_repeat_the_assumptions(strategy, size):
    needs_one = f":- I = 0..n/{size}-1, not x({size}*I+J) : J = 1..{size}."
    program = load([Text(CHOICES + needs_one + ":~ x(I). [1, I]")], constants=[f"n={SIZE}"])
    reasoner = reasoner_for(program, Options(opt_strategy=strategy))
    assert list(reasoner.models())[-1].costs == (SIZE // size,)
    assert reasoner.optimum_proven
    assert reasoner.solver.effort() < SIZE**2 / 10


def test_many_units_do_not_each_repeat_the_descent():
    cycles = "a(I); b(I) :- I = 1..n. a(I) :- b(I), x(I). b(I) :- a(I), x(I). :- not x(2*(1..n/2))."
    reasoner = reasoner_for(load([Text(CHOICES + cycles)], constants=["n=2000"]), Options())
    assert len(list(reasoner.models())) == 1
    assert reasoner.solver.choices < 2000**2 / 50


@pytest.mark.parametrize("strategy", ["auto", "bb", "usc"])
def test_many_priorities_are_settled_at_once(strategy):
    text = "1 { c(I,1..3) } 1 :- I = 1..n. :- c(I,V), c(I+1,V). :~ c(I,V). [V@I]"
    program = load([Text(text)], constants=["n=1000"])
    reasoner = reasoner_for(program, Options(opt_strategy=strategy))
    assert [model.costs for model in reasoner.models()] == [(1, 2) * 500]
    assert reasoner.optimum_proven


def test_a_sweep_takes_back_what_it_gave_up_for_a_term_that_must_be_paid():
    """Leaving `a` unpaid forces `b`, and only a search shows that it cannot be."""
    text = """{ a; b }. :- not a, not b. :~ a. [1@99] :~ b. [1@98] { p(1..20) }. :~ p(X). [1@X]
    1 { in(P,1..3) } :- P = 1..4, not a. :- in(P,H), in(Q,H), P < Q."""
    assert hwasp.solve(text=text, sign_def="pos").finish().costs == (1,) + (0,) * 21
