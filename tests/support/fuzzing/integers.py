"""Random integer programs against brute force: python -m support.fuzzing.integers COUNT SEED"""

import re
import sys
from collections import Counter
from random import Random

import clingo

import hwasp
from hwasp.reasoning.options import Techniques
from support.fuzzing.integer_chaos import IntegerChaos
from support.fuzzing.integer_programs import IntegerProgram, Result, holds

MODES = ["all", "all", "one", "project", "brave", "cautious", "opt", "opt", "optN", "best", "enum"]
COSTLY = ("opt", "optN", "best", "enum")


def result_of(answer):
    return Result(frozenset(answer.atoms), tuple(sorted(answer.values.items())), answer.costs)


def check(seed):
    """Returns what kind of trial it was. A failure has the program and the options."""
    rng = Random(seed)
    program, mode = IntegerProgram(rng, is_dl=rng.random() < 0.4), rng.choice(MODES)
    if mode in COSTLY:
        program.add_costs()
    is_driven, has_steps = rng.random() < 0.3, rng.random() < 0.25
    options = {}
    try:
        if has_steps:
            check_calls(program, rng, IntegerChaos(seed) if is_driven else None)
        else:
            options = options_for(program, rng)
            is_driven &= not (program.is_dl and mode == "enum")  # or costs would move with values
            options["heuristic"] = IntegerChaos(seed) if is_driven else None
            check_run(program, mode, rng, options)
    except Exception as error:
        raise AssertionError(f"seed {seed}, {mode}, {options}:\n{program.text()}") from error
    return ("dl" if program.is_dl else "clingcon"), "calls" if has_steps else mode, is_driven


def options_for(program, rng):
    techniques = Techniques(
        treat_as_large=rng.random() < 0.5,
        equivalences=rng.random() < 0.8,
        first_turn=rng.choice([20, 300, 200_000]),
        first_look=0,
    )
    return {
        "verify": True,
        "minimize_variable": program.minimised,
        "opt_strategy": rng.choice(["auto", "auto", "bb", "usc"]),
        "sign_def": rng.choice(["asp", "asp", "rnd"]),
        "relax": rng.choice(["auto", "yes"]),
        "seed": rng.randrange(9),
        "techniques": techniques,
        "warn": ["none"],
    }


def check_run(program, mode, rng, options):
    expected = program.results()
    costs = sorted(result.costs for result in expected)
    if expected and rng.random() < 0.2 and not (program.is_dl and mode == "enum"):
        atoms, values, _ = rng.choice(expected)
        options["warm_start"] = [*sorted(atoms), *(f"dl({name},{value})" for name, value in values)]
    options |= {
        "all": {"models": 0},
        "project": {"models": 0, "project": True},
        "brave": {"enum_mode": "brave"},
        "cautious": {"enum_mode": "cautious"},
        "optN": {"opt_mode": "optN"},
        "best": {"best": rng.randint(1, 6)},
        "enum": {"opt_mode": "enum", "models": 0, "opt_bound": rng.choice(costs or [()])},
    }.get(mode, {})
    run = hwasp.solve(text=program.text(), **options)
    answers = list(run)
    found = [result_of(answer) for answer in answers]
    if program.is_dl and (options["heuristic"] or "warm_start" in options):  # they move values
        found, expected = ([r._replace(values=()) for r in each] for each in (found, expected))
    assert bool(found) == bool(expected)
    if not found:
        assert run.status is hwasp.Status.UNSATISFIABLE
    elif mode in ("brave", "cautious"):
        join = frozenset.union if mode == "brave" else frozenset.intersection
        assert found[-1].atoms == join(*(result.atoms for result in expected))
    elif mode == "project":
        assert Counter(result.atoms for result in found) == Counter({r.atoms for r in expected})
        assert set(found) <= set(expected)
    elif mode in ("all", "enum"):
        bound = options.get("opt_bound", ())
        assert Counter(found) == Counter(result for result in expected if result.costs <= bound)
    elif mode == "one":
        assert found[0] in expected and (len(expected) == 1 or not run.exhausted)
    elif mode == "best":
        assert [result.costs for result in found] == costs[: options["best"]]
        assert Counter(found) <= Counter(expected)
    else:
        assert run.status is hwasp.Status.OPTIMUM_FOUND and run.costs == costs[0]
        assert found[-1] in expected
        optima = [result for result, answer in zip(found, answers, strict=True) if answer.optimal]
        assert mode == "opt" or Counter(optima) == Counter(
            r for r in expected if r.costs == costs[0]
        )


def check_calls(program, rng, driver):
    """The rules come in two steps, and each step has calls under assumptions."""
    program.minimised, cut = None, rng.randint(1, len(program.rules))
    control = hwasp.Control(["--verify", "-Wnone"], heuristic=driver)
    # A cleanup drops rules with their hidden atoms, and dead terms with their priority.
    control.enable_cleanup = not (program.is_dl or re.search(r"&m.*:", program.text(cut)))
    for part, first, end in ("one", 0, cut), ("two", cut, None):
        control.add(part, [], program.text(first, end))
        control.ground([(part, [])])
        results = program.results(end)
        for _ in range(rng.randint(1, 3)):
            assumed = [rng.choice(["", "not "]) + rng.choice(program.guessed)][: rng.randint(0, 1)]
            expected = [r for r in results if all(holds(lit, r.atoms) for lit in assumed)]
            check_call(control, assumed, expected, rng.random() < 0.3, program.is_dl and driver)


def check_call(control, assumed, expected, is_cut_short, ignores_values):
    found = []

    def on_model(model):
        if model.optimality_proven or not model.cost:
            atoms = frozenset(map(str, model.symbols(shown=True)))
            found.append(Result(atoms, tuple(sorted(model.values.items())), tuple(model.cost)))

    control.configuration.solve.opt_mode = "optN"
    control.configuration.solve.models = 1 if is_cut_short else 0
    literals = [(clingo.Function(lit[-2:]), not lit.startswith("not ")) for lit in assumed]
    control.solve(literals, on_model=on_model)
    least = min((result.costs for result in expected), default=())
    expected = [result for result in expected if result.costs == least]
    if ignores_values:
        found, expected = ([r._replace(values=()) for r in each] for each in (found, expected))
    assert bool(found) == bool(expected) and Counter(found) <= Counter(expected)
    assert is_cut_short or len(found) == len(expected)


if __name__ == "__main__":
    count, first = map(int, sys.argv[1:])
    kinds = Counter(map(check, range(first, first + count)))
    print(f"{count} programs agree:", *sorted(kinds.items()), sep="\n")
