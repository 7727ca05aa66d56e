"""Shapes that invite quadratic work. Work is counted in the solver's steps, and not timed."""

import pytest

from hwasp.loading import load
from hwasp.reasoning.options import Options
from hwasp.reasoning.reasoner import Reasoner
from hwasp.reasoning.search import Search
from hwasp.text.sources import Text
from support.solving import run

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
    reasoner = Reasoner(program, Options())
    models = list(reasoner.models())
    assert models[-1].costs == costs
    assert len(models) < SIZE / 20
    assert reasoner.solver.clauses.ticks < SIZE**2 / 25


def test_many_trivial_cores_do_not_each_repeat_the_assumptions(monkeypatch):
    sizes, assume = [], Search.assume
    monkeypatch.setattr(Search, "assume", lambda *call: (sizes.append(len(call[1])), assume(*call)))
    text = CHOICES + ":- I = 1..n/2, not x(2*I), not x(2*I-1). :~ x(I). [1, I]"
    assert run(text, constants={"n": SIZE}, opt_strategy="usc").finish().costs == (SIZE // 2,)
    assert sum(sizes) < 5 * SIZE
