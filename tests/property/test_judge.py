"""The property test is only as good as its judge and its shrinker."""

from dataclasses import replace
from functools import partial

import clingo
import pytest

from hwasp.reasoning.options import DomainModifier, Options
from support.fuzzing.cases import Case, random_case
from support.fuzzing.judging import Answer, Outcome, has_small_weights
from support.fuzzing.shrinking import shrink
from support.fuzzing.statements import Minimize, Rule, of_kind
from support.fuzzing.trial import FAILED, try_case


def solve_with_clingo(case):
    options = case.options
    flags = [
        f"--opt-mode={','.join([options.opt_mode, *map(str, options.opt_bound)])}",
        f"--enum-mode={options.enum_mode}",
        f"--project={options.project}",
        f"--models={-1 if options.models is None else options.models}",
    ]
    if options.enum_mode == "domRec":
        flags += ["--heuristic=Domain"] * options.heuristic_statements
        flags += [f"--dom-mod={options.dom_mod.modifier},show"] if options.dom_mod else []
    control = clingo.Control(["--warn=none", *flags])
    control.add(case.text())
    control.ground()
    outcome = Outcome()

    def record(model):
        answer = Answer(tuple(sorted(map(str, model.symbols(shown=True)))), tuple(model.cost))
        outcome.answers.append(answer)
        outcome.known_optimal += [answer] * model.optimality_proven

    outcome.exhausted = control.solve(on_model=record).exhausted
    outcome.optimum_proven = outcome.exhausted and bool(outcome.answers)
    return outcome


def clingo_is_exact(case):
    """Its costs wrap at 32 bits, and with costs it may project or intersect in any order.

    It also refuses a bound below a level's least cost, even if a higher level has room. Its
    consequences take in atoms that it finds equivalent to projected ones, and its `domRec` loses
    the atoms that it simplifies away.
    """
    options = case.options
    levels = of_kind(case.ground_statements(), Minimize)
    if options.enum_mode == "domRec":
        return not levels and "#heuristic" not in case.text() and len(case.statements) < 4
    if options.enum_mode != "auto" and (options.project == "project" or "#project" in case.text()):
        return False
    if options.best:
        return False
    plain = (options.project, options.enum_mode) == ("no", "auto")
    return not levels or (has_small_weights(levels) and plain and len(options.opt_bound) < 2)


def test_clingo_passes_in_every_mode():
    cases = [random_case(seed, ["gringo"]) for seed in range(300)]
    for case in filter(clingo_is_exact, cases):
        verdict = try_case(case, solve_with_clingo)
        assert verdict.result != FAILED, f"{verdict.complaint}\n{case}"


def answers(*texts, costs=()):
    return [Answer(tuple(text.split()), costs) for text in texts]


FREE = "{a;b}. :- a, b. c."
COSTLY = "1 {a;b;c} 1. :~ a. [2] :~ not a. [1,x]"
MINIMAL = {"enum_mode": "domRec", "dom_mod": DomainModifier("false", frozenset(["show"]))}
BEST = answers("b", "c", costs=(1,))


@pytest.mark.parametrize(
    ("source", "options", "reported", "complaint"),
    [
        (FREE, {}, answers("c", "a c"), "missing answer"),
        (FREE, {}, answers("c", "a c", "b c", "c"), "repeated answer"),
        (FREE, {}, answers("c", "a c", "b c", "a b c"), "no such answer"),
        (FREE, {"models": 1}, answers("c", "a c", "b c"), "more answers than asked for"),
        (FREE + "#project a.", {"project": "auto"}, answers("c", "b c"), "repeated answer"),
        (FREE, {"enum_mode": "brave"}, answers("a c"), "missing consequence"),
        (FREE, {"enum_mode": "cautious"}, answers("a c"), "no such consequence"),
        (FREE, {"enum_mode": "cautious"}, [], "wrong satisfiability"),
        (FREE + "#project a.", {"enum_mode": "brave"}, answers("a b c"), "no such consequence"),
        (FREE, MINIMAL, answers("c", "a c"), "no such answer"),
        (FREE + ":- not a, not b.", MINIMAL, answers("a c"), "missing answer"),
        (COSTLY, {}, answers("a", costs=(2,)), "wrong optimum"),
        (COSTLY, {}, answers("a", costs=(1,)), "no such answer"),
        (COSTLY, {"best": 3}, [*answers("a", costs=(2,)), *BEST], "not the cheapest"),
        (COSTLY, {}, BEST, "costs do not fall"),
        (COSTLY, {"opt_mode": "optN"}, BEST[:1], "missing answer"),
        (COSTLY, {"opt_mode": "enum", "opt_bound": (0,)}, BEST, "no such answer"),
    ],
)
def test_a_wrong_outcome_fails(source, options, reported, complaint):
    case = Case("gringo", [source], Options(**{"models": 0, **options}))
    verdict = try_case(case, lambda _: Outcome(reported, exhausted=True, optimum_proven=True))
    assert verdict.result == FAILED
    assert verdict.complaint.startswith(complaint)


def test_a_failure_is_shrunk():
    def has_disjunction(case):
        return any(len(rule.head) > 1 > rule.choice for rule in of_kind(case.statements, Rule))

    cases = map(partial(random_case, kinds=["aspif"]), range(100))
    case = shrink(next(filter(has_disjunction, cases)), has_disjunction)
    [rule] = case.statements
    assert (len(rule.head), rule.body) == (2, ())
    assert replace(case, statements=[]) == Case("aspif", [], Options())
