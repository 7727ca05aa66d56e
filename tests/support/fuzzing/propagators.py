"""Compare hwasp with clingo under random propagators, in every mode and over several calls.

clingo lists all answers with their costs, and what a mode should give is derived from those.
For a long run: `PYTHONPATH=tests python -m support.fuzzing.propagators FIRST_SEED COUNT`.
"""

import sys
from collections import Counter
from random import Random

import clingo

import hwasp
from hwasp.control.settings import Settings
from support.fuzzing.cases import random_techniques
from support.fuzzing.chaos import chaos_driver
from support.fuzzing.judging import require
from support.random_propagator import RandomPropagator

MODES = {
    "all": ["--opt-mode=enum"],
    "first": ["--opt-mode=ignore", "--models=1"],
    "project": ["--opt-mode=ignore", "--project=show"],
    "opt": [],
    "large": [],  # too many answers to list, so clingo optimises too
    "best": ["--best=5"],
    "optN": ["--opt-mode=optN"],
    "brave": ["--opt-mode=ignore", "--enum-mode=brave"],
    "cautious": ["--opt-mode=ignore", "--enum-mode=cautious"],
}

THEORY = "#theory sums { t {}; &has/0 : t, {>=}, t, body; &needs/0 : t, {>=}, t, any }."


class Sums:
    """`&has` is true exactly if its sum reaches the bound, and `&needs` only then."""

    def init(self, init):
        for atom in init.theory_atoms:
            terms = [(self.condition(init, each), each.terms[0].number) for each in atom.elements]
            head, reached = init.solver_literal(atom.literal), init.add_literal()
            init.add_weight_constraint(reached, terms, atom.guard[1].number)
            init.add_clause([-head, reached])
            if atom.term.name == "has":
                init.add_clause([head, -reached])

    def condition(self, init, element):
        return init.solver_literal(element.condition_id)


class SumsForClingo(Sums):
    def condition(self, init, element):
        """clasp may take the `condition_id` of equivalent atoms for false."""
        whole, literals = init.add_literal(), list(map(init.solver_literal, element.condition))
        init.add_clause([whole, *(-lit for lit in literals)])
        for lit in literals:
            init.add_clause([-whole, lit])
        return whole


def random_step(rng, first, last):
    """Defines a(first) to a(last - 1), from any atoms up to these."""

    def body(least, most):
        sizes = range(rng.randint(least, most))
        return [f"{rng.choice(['', '', 'not '])}a({rng.randrange(last)})" for _ in sizes]

    lines = []
    for atom in range(first, last):
        head, other = f"a({atom})", f"a({rng.randrange(first, last)})"
        terms = "; ".join(f"{rng.randint(1, 3)},{n} : {lit}" for n, lit in enumerate(body(2, 4)))
        rules = [f"{{ {head} }}."] * 8 + [f"{head}.", f"#external {head}. [free]"]
        rules += [f"{head} :- {', '.join(body(1, 2))}. {head} :- {', '.join(body(1, 2))}."] * 2
        rules += [f"{head} :- #sum {{ {terms} }} >= 3.", f"{{ {head} }} :- {other}."]
        parts = (f"{rng.randint(1, 3)},{n} : {', '.join(body(0, 2))}" for n in range(3))
        theory_sum = f"{{ {'; '.join(parts)} }} >= {rng.randint(1, 4)}"
        rules += [f"{head} :- &has {theory_sum}.", f"{{ {head} }}. &needs {theory_sum} :- {head}."]
        lines.append(rng.choice(rules))
        if rng.random() < 0.3:
            lines.append(f":- {', '.join(body(3, 4))}.")
        if rng.random() < 0.6:
            lines.append(
                f":~ {body(1, 1)[0]}. [{rng.randint(-2, 6)}@{rng.choice([0, 0, 1])},{atom}]"
            )
        if rng.random() < 0.5:
            lines.append(f"#show s({atom}) : {head}.")
    return "\n".join(lines) + "\n#show.\n"


def ignore(code, message):
    pass


def names(model, **kinds):
    return frozenset(map(str, model.symbols(**kinds)))


def read(model):
    return names(model, atoms=True), names(model, shown=True), nonzero_costs(model)


def nonzero_costs(model):
    """clingo and hwasp may disagree on whether a priority without any cost exists."""
    costs = dict(zip(model.priority, model.cost, strict=True))
    return costs.get(1, 0), costs.get(0, 0)


def judge(mode, expected, found, proven):
    """Each answer is its atoms, what it shows and its costs."""
    require(bool(found) == bool(expected), "the results differ")
    if not found:
        return
    best = min(costs for *_, costs in expected)
    shown = [each for _, each, _ in expected]
    if mode == "all":
        require(Counter(found) == Counter(expected), "the answers differ")
    elif mode == "project":
        require(Counter(each for _, each, _ in found) == Counter(set(shown)), "projections differ")
    elif mode in ("brave", "cautious"):
        join = frozenset.union if mode == "brave" else frozenset.intersection
        require(found[-1][1] == join(*shown), "the consequences differ")
    elif mode == "first":
        require(found[0][0] in {atoms for atoms, *_ in expected}, "this is no answer")
    elif mode == "best":
        cheapest = sorted(costs for *_, costs in expected)[:5]
        require(set(found) <= set(expected) and len(set(found)) == len(found), "a wrong answer")
        require([costs for *_, costs in found] == cheapest, "these are not the cheapest")
    else:
        require(mode == "large" or set(found) <= set(expected), "this is no answer")
        require(min(costs for *_, costs in found) == best, "the optima differ")
        if mode == "optN" and proven:
            optima = [answer for answer in expected if answer[2] == best]
            require(Counter(proven) == Counter(optima), "the optimal answers differ")


def compare(seed):
    """Returns how often each callback ran in hwasp."""
    rng = Random(seed)
    mode = rng.choice(list(MODES))
    flags = [*MODES[mode], f"--opt-strategy={rng.choice(['auto', 'auto', 'bb', 'usc'])}"]
    flags += ["--models=0"] * (mode not in ("first", "best", "large"))
    parsed = Settings.of_arguments(flags).flags | {"techniques": random_techniques(rng)}
    driver = chaos_driver(rng.randrange(10**6), []) if rng.random() < 0.4 else None
    ours = hwasp.Control(Settings(parsed), ignore, heuristic=driver)
    theirs = clingo.Control([] if mode == "large" else ["--opt-mode=enum", "0"], ignore)
    sizes = sorted(rng.choices(range(2, 50 if mode == "large" else 12), k=rng.randint(1, 4)))
    symbols = [clingo.Function("a", [clingo.Number(atom)]) for atom in range(sizes[-1])]
    for control, sums in ((ours, Sums()), (theirs, SumsForClingo())):
        control.add(THEORY)
        control.register_propagator(sums)
    propagators = []
    for step, (first, last) in enumerate(zip([0, *sizes], sizes, strict=False)):
        if not step or rng.random() < 0.3:
            own_seed = rng.randrange(10**9)
            propagators.append(RandomPropagator(own_seed, symbols))
            ours.register_propagator(propagators[-1])
            theirs.register_propagator(RandomPropagator(own_seed, symbols))
        text = random_step(rng, first, last)
        for control in (ours, theirs):
            control.add(f"step{step}", [], text)
            control.ground([(f"step{step}", [])])
        known = [atom.symbol for atom in theirs.symbolic_atoms if atom.literal]
        assumed = [(each, rng.random() < 0.5) for each in known if rng.random() < 0.1]
        with theirs.solve(assumed, yield_=True) as models:
            expected = list(map(read, models))
        found, proven = [], []
        with ours.solve(assumed, yield_=True) as models:
            for model in models:
                found.append(read(model))
                proven += found[-1:] * model.optimality_proven
        judge(mode, expected, found, proven)
    return sum((propagator.counts for propagator in propagators), Counter())


if __name__ == "__main__":
    first_seed, count = map(int, sys.argv[1:])
    totals = Counter()
    for seed in range(first_seed, first_seed + count):
        try:
            totals += compare(seed)
        except Exception as error:
            totals["failures"] += 1
            print(f"seed {seed}: {error!r}", flush=True)
    print(dict(totals))
    sys.exit(totals["failures"] > 0)
