"""Shapes that invite quadratic work. Work is counted in the solver's steps, and not timed."""

import pytest

from hwasp.input import Text, load
from hwasp.reasoning.options import Options
from hwasp.reasoning.reasoner import Reasoner

SIZE = 8000
CHOICES = "{ x(1..n) }."
SHAPES = {
    "a loop with an entry at each atom": (
        "a(I) :- x(I). a(I \\ n + 1) :- a(I). :- not a(1).", "bb", ()
    ),
    "a ring of edges": ("#edge (I, I \\ n + 1) : I = 1..n, not x(I).", "bb", ()),
    "a long descent": (":~ not x(I), I = 1..n. [I \\ 7 + 1, I]", "bb", (0,)),
    "many cores": (
        ":- I = 1..n/2, not x(2*I), not x(2*I-1). :~ x(I). [1, I]", "usc", (SIZE // 2,)
    ),
}  # fmt: skip


@pytest.mark.parametrize(("text", "strategy", "costs"), SHAPES.values(), ids=SHAPES)
def test_work_grows_with_the_size_and_not_its_square(text, strategy, costs):
    program = load([Text(CHOICES + text)], constants=[f"n={SIZE}"])
    reasoner = Reasoner(program, Options(opt_strategy=strategy))
    models = list(reasoner.models())
    assert models[-1].costs == costs
    assert len(models) < SIZE / 20
    assert reasoner.solver.clauses.ticks < SIZE**2 / 25
