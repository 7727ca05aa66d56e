import random

import clingo
import pytest

from support.programs import answers, read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#external a. #external b. [true] #external c. [free]", ["b", "b c"]),
        ("#external a. [true] {b}. a :- b.", ["", "a b"]),
        ("#external a. [true] a :- a.", ["a"]),
        ("#external a. [free] a :- not a.", ["a"]),
        ("#external a. [true] {b}. a :- b, not b.", ["a", "a b"]),
        ("#external a. [true] {b;c}. a :- b, c. :- b, c.", ["a", "a b", "a c"]),
        ("asp 1 0 0\n5 1 1\n6 1 -1\n1 1 1 1 0 0\n0", [""]),
        ("#external a. [release]", [""]),
    ],
)
def test_an_atom_is_external_unless_a_rule_defines_it(text, expected):
    assert answers(read(text)) == expected


def random_statement(rng):
    def counted(items):
        return " ".join(map(str, [len(items), *items]))

    atoms = range(1, 5)
    if rng.random() < 0.35:
        return f"5 {rng.choice(atoms)} {rng.choice([0, 0, 1, 1, 2, 3])}"
    head = counted(rng.choices(atoms, k=rng.choice([0, 1, 1, 1, 2])))
    body = [rng.choice([1, -1]) * atom for atom in rng.choices(atoms, k=rng.randrange(4))]
    if rng.random() < 0.8:
        return f"1 {int(rng.random() < 0.25)} {head} 0 {counted(body)}"
    # No choice head: clasp misreads some whose atoms recur in the weighted body.
    weighted = counted([f"{literal} {rng.randrange(3)}" for literal in body])
    return f"1 0 {head} 1 {rng.randrange(4)} {weighted}"


def clingo_answers(path):
    control = clingo.Control(["0"])
    control.load(str(path))
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return sorted(" ".join(sorted(map(str, model.symbols(shown=True)))) for model in models)


def test_externals_among_random_rules_match_clingo(tmp_path):
    path = tmp_path / "program.aspif"
    for seed in range(400):
        rng = random.Random(seed)
        statements = [random_statement(rng) for _ in range(rng.randint(2, 6))]
        outputs = [f"4 1 {name} 1 {atom}" for atom, name in enumerate("abcd", 1)]
        text = "\n".join(["asp 1 0 0", *statements, *outputs, "0\n"])
        path.write_text(text)
        assert answers(read(text)) == clingo_answers(path), text
