"""Programs with totals against clingo: `python -m support.fuzzing.totals FIRST COUNT`."""

from random import Random

import clingo

import hwasp
from support.fuzzing.cases import random_techniques
from support.fuzzing.reference import PLAIN_CLINGO
from support.fuzzing.seed_range import check_seeds
from support.fuzzing.totals_source import totals_program

MOST_ANSWERS = 600
REWRITTEN, GROUNDED, SKIPPED = "agreed with totals", "agreed without totals", "skipped"
OVERRULED = "agreed with clingo only without its preprocessing"


def clingo_answers(text, flags=()):
    """Each as its sorted names and its costs. None if there are too many, or an error."""
    control = clingo.Control(
        ["0", "--opt-mode=enum,99999999999", "-Wnone", *flags], lambda *_: None
    )
    try:
        control.add(text)
        control.ground()
    except RuntimeError:
        return None
    answers = []
    with control.solve(yield_=True) as models:
        for model in models:
            answers.append((sorted(map(str, model.symbols(shown=True))), tuple(model.cost)))
            if len(answers) > MOST_ANSWERS:
                return None
    return sorted(answers)


def check(seed):
    """Raises AssertionError unless hwasp gives clingo's answers."""
    rng = Random(seed)
    text = totals_program(rng)
    if (expected := clingo_answers(text)) is None:
        return SKIPPED
    mode = rng.choice(["enum"] * 5 + ["opt", "optN", "brave", "project", "verify"])
    options = {
        "opt": {"opt_strategy": rng.choice(["auto", "bb", "usc"])},
        "optN": {"opt_mode": "optN", "models": 0},
        "brave": {"enum_mode": "brave", "opt_mode": "ignore"},
        "project": {"project": "show", "opt_mode": "ignore", "models": 0},
        "verify": {"verify": True, "models": 3, "opt_mode": "enum"},
    }.get(mode, {"opt_mode": "enum", "models": 0})
    if rng.random() < 0.5:
        options["techniques"] = random_techniques(rng)
    lazy = rng.choice(["auto", "marked"])
    run = hwasp.solve(text=text, lazy=lazy, on_message=lambda _: None, seed=seed, **options)
    answers = list(run)
    if agrees(answers, expected, mode):
        return REWRITTEN if "totals" in run.statistics()["program"] else GROUNDED
    assert agrees(answers, clingo_answers(text, PLAIN_CLINGO), mode), f"{options}\n{text}"
    return OVERRULED


def agrees(answers, expected, mode):
    found = [(sorted(answer.atoms), answer.costs) for answer in answers]
    least = min((costs for _, costs in expected), default=None)
    if mode == "enum" or (mode == "optN" and not least):
        is_right = sorted(found) == expected
    elif mode == "optN":
        optima = [each for each, answer in zip(found, answers, strict=True) if answer.optimal]
        is_right = sorted(optima) == [each for each in expected if each[1] == least]
    elif mode == "brave":
        is_right = set(found[-1][0] if found else ()) == {a for atoms, _ in expected for a in atoms}
    elif mode == "project":
        is_right = {(*atoms,) for atoms, _ in found} == {(*atoms,) for atoms, _ in expected}
    else:
        is_right = all(each in expected for each in found) and bool(found) == bool(expected)
        is_right &= mode == "verify" or not found or found[-1][1] == least
    return is_right


if __name__ == "__main__":
    check_seeds(check)
