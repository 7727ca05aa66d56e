"""Claims of interchangeable constants: true ones prove, and false ones cost no answer."""

from random import Random

import clingo
import pytest

import hwasp
from hwasp import AddClause, Driver
from hwasp.errors import DriverError


class FirstFit(Driver):
    restarts = False

    def on_atoms(self, atoms):
        self.rows = {}
        for (item, box), lit in sorted(atoms["in/2"].items()):
            self.rows.setdefault(item, {})[box] = lit
        atoms.interchangeable(self.rows.values())

    def boxes(self, row, used):
        return [*used, *[box for box in row if box not in used][:1]]

    def get_choice(self, assignment):
        placed = []
        for row in self.rows.values():
            if (box := assignment.first_true_key(row)) is not None:
                placed.append((box, row[box]))
                continue
            boxes = self.boxes(row, [box for box, _ in placed])
            lit = assignment.first_free(row[box] for box in boxes if box in row)
            return lit or AddClause([-lit for _, lit in placed], tentative=True)
        return None


class Stingy(FirstFit):
    def boxes(self, row, used):
        return used or [min(row)]


class Constraining(FirstFit):
    def on_atoms(self, atoms):
        super().on_atoms(atoms)
        self.pending = [AddClause([-self.rows[2][2]]), AddClause([-self.rows[2][1]])]

    def get_choice(self, assignment):
        return self.pending.pop() if self.pending else super().get_choice(assignment)


BOXES = "box(1..{boxes}). item(1..{items}). 1 {{ in(I,B) : box(B) }} 1 :- item(I)."
FEW = "used(B) :- in(_,B). :- #count { B : used(B) } > 3."
APART = ":- in(I,B), in(J,B), I < J."
HOPELESS = BOXES.format(boxes=12, items=5) + FEW + APART


def outcome(text, driver=FirstFit, **options):
    run = hwasp.solve(text=text, heuristic=driver, **options).finish()
    story = run.statistics()["driver"]
    return run.status, story["tentative_clauses"] > 0 == story["clauses_withdrawn"]


@pytest.mark.parametrize(
    "rules",
    [
        "",
        "{ lid(B) } :- used(B). :- 2 { lid(B) }.",
        "pair(A,B) :- used(A), used(B), A < B. pair(B,A) :- pair(A,B).",
        "\n%@lazy\nshared(A,B) :- in(1,A), in(2,B), not used(0). :- shared(A,A).",
        "{ spare(1..3) }. #edge (1,2) : spare(1).",
    ],
)
def test_a_true_claim_refutes(rules):
    assert outcome(HOPELESS + rules) == ("UNSATISFIABLE", True)


@pytest.mark.parametrize(
    "rules",
    [
        ":- in(2,2).",
        ":- in(1,A), in(2,B), B = A+1.",
        "\n%@lazy\n:- in(1,A), in(2,B), B = A+1.",
        "\n%@lazy\nnext(A) :- in(1,A), in(2,B), B = A+1. :- next(A).",
        ":- #sum { B,I : in(I,B) } < 7.",
        "#edge (0,0) : in(2,2).",
    ],
)
def test_a_false_claim_costs_no_answer(rules):
    text = BOXES.format(boxes=6, items=2) + APART + rules
    assert outcome(text)[0] == "SATISFIABLE"


def test_a_row_may_have_no_true_literal():
    text = "box(1..4). { in(1,B) : box(B) } = 1. { in(2,B) : box(B) }. :- in(1,_), in(2,_)."
    text += "{ in(3,B) : box(B) }. :- in(1,B), in(3,B)."
    assert outcome(text)[0] == "SATISFIABLE"


@pytest.mark.parametrize("driver", [Stingy, Constraining])
def test_clauses_that_do_not_follow_are_withdrawn(driver):
    assert outcome(BOXES.format(boxes=5, items=2) + APART, driver) == ("SATISFIABLE", False)


def test_assumptions_and_bounds_tell_constants_apart():
    text = BOXES.format(boxes=5, items=2) + APART
    assert outcome(text, assumptions=["not in(2,2)"])[0] == "SATISFIABLE"
    assert outcome(text + ":~ in(2,2). [1]", opt_bound=[0])[0] == "OPTIMUM FOUND"


def test_bad_rows_are_errors():
    class Listing(Driver):
        def on_atoms(self, atoms):
            atoms.interchangeable([[1, 2]])

    with pytest.raises(DriverError, match="a row maps constants to literals"):
        outcome(HOPELESS, Listing)


def random_program(rng):
    items, boxes = rng.randint(2, 4), rng.randint(3, 5)
    text = BOXES.format(boxes=boxes, items=items).replace("1 {", rng.choice(["1 {"] * 5 + ["{"]))
    text += f"used(B) :- in(_,B). :- #count {{ B : used(B) }} > {rng.randint(1, 3)}."
    for _ in range(rng.randint(1, 5)):
        first, second = rng.sample(range(1, items + 1), 2)
        test = rng.choice(["A = B"] * 6 + ["A != B", "A < B", "A+1 = B", "B = 2"])
        mark = rng.choice(["", "%@lazy"])
        text += f"\n{mark}\n:- in({first},A), in({second},B), {test}."
    return text + rng.choice(["", "", ":~ in(I,B). [(I*B)\\3,I]"])


def test_random_claims_agree_with_clingo():
    refuted = 0
    for seed in range(120):
        rng = Random(seed)
        text = random_program(rng)
        control = clingo.Control(["0"], logger=lambda *_: None)
        control.add(text)
        control.ground([("base", [])])
        costs = []
        control.solve(on_model=lambda model, costs=costs: costs.append(tuple(model.cost)))
        run = hwasp.solve(text=text, heuristic=rng.choice([FirstFit] * 3 + [Stingy]), models=0)
        run.finish()
        assert run.costs == min(costs, default=()), seed
        assert run.costs or run.answer_count == len(costs), seed
        story = run.statistics()["driver"]
        refuted += not costs and story["tentative_clauses"] > 0 == story["clauses_withdrawn"]
    assert refuted
