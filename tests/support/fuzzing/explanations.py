"""Cores and explanations of random programs, each checked for validity and minimality by clingo.

For a long run: `PYTHONPATH=tests python -m support.fuzzing.explanations COUNT FIRST_SEED`
"""

import sys
from collections import Counter
from random import Random

import clingo

import hwasp
from support.fuzzing.chaos import Chaos
from support.fuzzing.small_source import COMPARISONS, SourceDraws, source_program

ODD_ATOMS = ["p(1..2)", "q(1;2)", "p(X;3-X)", "q(Y)", "p(Y)", "r(X,Y)", "q(n)", "-p(1..X)"]
ODD_LITERALS = ["p(_)", "not q(_)", "r(X,_)", "not r(_,Y)", "X < Y", "p(Z) : d(Z)", "1 { r(X,Z) }"]
BOUNDS = ["0", "1", "1", "2", "2", "3", "X", "n", "1..2", "(1;2)", "2/(X-1)", "2..X"]
FRAME = ["#const n = 2. d(1..2).", "{ r(1..2,1..2) }."]
ASSUMED = ["a", "b", "c", "_e", "p(1)", "p(2)", "q(1)", "q(2)", "-a", "-p(1)", "none(1)"]
MODES = [
    {},
    {"opt_mode": "optN"},
    {"opt_mode": "optN", "opt_strategy": "usc"},
    {"opt_mode": "ignore", "enum_mode": "brave"},
    {"opt_mode": "ignore", "enum_mode": "cautious"},
    {"opt_mode": "ignore", "project": True},
    {"opt_mode": "enum"},
    {"opt_mode": "ignore", "warm_start": ["a", "not b"]},
    {"best": 3},
]


def has_answer(statements):
    control = clingo.Control(["--opt-mode=ignore", "--eq=0"], logger=lambda *_: None)
    control.add("\n".join(statements))
    control.ground([("base", [])])
    return control.solve().satisfiable


def as_constraints(wishes):
    return [f":- {'not ' * is_true}{atom}." for atom, is_true in wishes]


def draw_wishes(rng, most):
    atoms = rng.choices(ASSUMED, k=rng.randint(0, most))
    return [(clingo.parse_term(atom), rng.random() < 0.4) for atom in atoms]


def check_core(rules, wishes, core):
    assert all(wish in wishes for wish in core)
    assert not has_answer([*rules, *as_constraints(core)])
    for place in range(len(core)):
        assert has_answer([*rules, *as_constraints(core[:place] + core[place + 1 :])])


def try_assumptions(seed):
    """They give what constraints give."""
    rng = Random(seed)
    rules = [*source_program(rng), "{ a; b; c; p(1..2) }." * (rng.random() < 0.5)]
    if any("#external" in rule for rule in rules):  # which a new constraint may change in clingo
        rules = [rule for rule in rules if "#external" not in rule]
    wishes, mode = draw_wishes(rng, 6), rng.choice(MODES)
    options = {"models": 0, "warn": "none", **mode}
    run = hwasp.solve(
        text="\n".join(rules),
        assumptions=wishes,
        heuristic=Chaos(seed) if rng.random() < 0.3 else None,
        verify=True,
        **options,
    )
    twin = hwasp.solve(text="\n".join([*rules, *as_constraints(wishes)]), **options)
    assert _result(run, mode) == _result(twin, mode)
    assert (run.last is not None) == has_answer([*rules, *as_constraints(wishes)])
    if run.last is None:
        assert run.core_is_minimal
        check_core(rules, wishes, run.core)
    return "answer" if run.last else f"core of {len(run.core)}"


def _result(run, mode):
    answers = list(run)
    if "best" in mode:
        return run.status, [answer.costs for answer in answers]
    if "enum_mode" in mode:
        answers = answers[-1:]
    elif "project" in mode:
        return run.status, len(answers)
    elif run.costs and mode.get("opt_mode") != "enum":
        answers = [answer for answer in answers if answer.optimal]
    return run.status, run.costs * (not mode), sorted((sorted(a.atoms), a.costs) for a in answers)


def _draw_constraint(rng, draws):
    """Its head, the head with no effect from its bounds, and its body."""

    def atom():
        return rng.choice(ODD_ATOMS) if rng.random() < 0.3 else draws.atom()

    def literal():
        if rng.random() < 0.15:
            return rng.choice([*ODD_LITERALS, draws.aggregate()])
        return rng.choice(["", "not ", "not ", "not not "]) + atom()

    kind, loose = rng.random(), None
    if kind < 0.5:
        head = rng.choice(["", "", "", "", "#false", f"not {atom()}", f"not not {atom()}", "X < 2"])
        body = draws.some(literal, 1, 2, 2, 3)
    else:
        elements = draws.some(lambda: rng.choice([atom(), atom(), "r(X,Z) : d(Z)"]), 1, 2, 3)
        choice = f"{{ {'; '.join(elements)} }}"
        if kind > 0.85:
            weighted = (f"{rng.randint(-1, 3)},{rng.randrange(3)} : {e}" for e in elements)
            choice = f"{rng.choice(['#sum', '#count', '#max'])} {{ {'; '.join(weighted)} }}"
        lower, upper = rng.choice(BOUNDS), rng.choice(BOUNDS)
        head, loose = f"{choice} {rng.choice(COMPARISONS)} {upper}", f"{choice} != f({upper})"
        if rng.random() < 0.4:
            head, loose = f"{lower} {choice} {upper}", f"f({lower}) != {loose}"
        body = draws.some(literal, 0, 0, 1)
    body += [f"d({name})" for name in "XY" if name in head + "".join(body)]
    return head, loose, "; ".join(body) or "#true"


def try_explanation(seed):
    rng = Random(seed)
    draws = SourceDraws(rng)
    constraints = [_draw_constraint(rng, draws) for _ in range(rng.randint(1, 7))]
    makers = [draws.free_choice] * 3 + [draws.normal_rule, draws.aggregate_rule, draws.disjunction]
    rules = [*FRAME, "{ a; b; p(1..2); q(1..2) }." * (rng.random() < 0.7)]
    rules += [rng.choice(makers)() for _ in range(rng.randint(0, 4))]
    mark = "%@lazy\n" * (rng.random() < 0.2)
    stated = [f"{head} :- {body}.".lstrip() for head, _, body in constraints]
    wishes = draw_wishes(rng, rng.choice([0, 3]))
    text = "\n".join([mark + each for each in stated] + rules)
    run = hwasp.solve(text=text, assumptions=wishes, explain=True, warn="none").finish()
    assert (run.last is not None) == has_answer([*stated, *rules, *as_constraints(wishes)])
    if run.last:
        assert run.explanation is None
        return "answer"
    check_core([*stated, *rules], wishes, run.core)
    rules += [f"{loose} :- {body}." for _, loose, body in constraints if loose]
    rules += as_constraints(run.core)
    blamed = []
    for _, line, quoted, values in run.explanation.constraints:
        assert quoted.split() == text.splitlines()[line - 1].split()
        assert set(values) == {name for name in "XY" if name in quoted}
        blamed.append(quoted[:-1] + "".join(f"; {k} = {v}" for k, v in values.items()) + ".")
    assert run.explanation.is_minimal and not has_answer([*rules, *blamed])
    for place in range(len(blamed)):
        assert has_answer([*rules, *blamed[:place], *blamed[place + 1 :]])
    return f"explanation of {len(blamed)}"


if __name__ == "__main__":
    count, first = map(int, sys.argv[1:])
    tally = Counter()
    for seed in range(first, first + count):
        for trial in (try_assumptions, try_explanation):
            try:
                tally[trial(seed)] += 1
            except Exception as error:
                tally["FAILED"] += 1
                print(f"{trial.__name__}({seed}): {error!r}", flush=True)
    print(*(f"{number} {kind}" for kind, number in sorted(tally.items())), sep="\n")
    sys.exit(bool(tally["FAILED"]))
