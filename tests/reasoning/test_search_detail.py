import hwasp
from support.command import run_inside
from support.steered import write

PIGEONS = "1 { in(P,1..6) } 1 :- P = 1..7. :- in(P,H), in(Q,H), P < Q."


class Learning(hwasp.Driver):
    def __init__(self):
        self.lengths, self.glues = [], []

    def on_search(self, formula):
        self.assignment = formula.assignment

    def on_learn_clause(self, clause):
        self.lengths.append(len(clause))
        self.glues.append(len(set(map(self.assignment.level_of, clause))))


def search(text, **options):
    return hwasp.solve(text=text, **options).finish().statistics()["search"]


def test_the_figures_are_those_that_a_driver_sees():
    found = search(PIGEONS, constraints=[seen := Learning()], detailed_statistics=True)
    count = len(seen.lengths)
    assert found["backjumps"] == count > 100
    assert found["mean_length"] == sum(seen.lengths) / count
    assert (found["max_length"], found["unit_lemmas"]) == (max(seen.lengths), seen.lengths.count(1))
    assert found["mean_glue"] == sum(seen.glues) / count
    assert 1 <= found["mean_jump"] <= found["max_jump"]


def test_gathering_them_changes_no_search():
    assert search(PIGEONS).items() < search(PIGEONS, detailed_statistics=True).items()


def test_propagations_are_the_literals_that_were_not_chosen():
    found = search("1 { p(1..50) } 1.", detailed_statistics=True)
    assert 50 <= found["choices"] + found["propagations"] <= found["variables"]


def test_the_second_level_prints_them(tmp_path):
    program = write(tmp_path, "p.lp", PIGEONS)
    first, second = (run_inside(f"--stats={level}", program).out for level in (1, 2))
    for label in ("Propagations", "Lemma Length", "Lemma Glue", "Backjumps", "Memory"):
        assert (label in first, label in second) == (False, True)
