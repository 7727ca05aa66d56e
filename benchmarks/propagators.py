"""The same Python propagators on hwasp and on clingo, as ratios of CPU time.

python -m benchmarks.propagators CLINGO_SOURCE/examples/clingo/dl/app.py
"""

import runpy
import sys
from functools import partial
from random import Random
from statistics import geometric_mean
from time import process_time

import clingo

import hwasp

SEEDS = range(100, 110)
JOBS, MACHINES = 9, 8
VARIABLES = 190
CLAUSES = int(4.26 * VARIABLES)  # where random formulas are hardest
JOB_SHOP = """
{ before(A,B) } :- op(A,M,_), op(B,M,_), A < B.
&diff(head) { A-B } <= -D :- before(A,B), op(A,_,D).
&diff(head) { B-A } <= -D :- not before(A,B), op(A,M,_), op(B,M,D), A < B.
&diff(head) { A-B } <= -D :- next(A,B), op(A,_,D).
&diff(head) { 0-A } <= 0 :- op(A,_,_).
&diff(head) { A-end } <= -D :- op(A,_,D).
#program limit(time).
&diff(head) { end-0 } <= time.
"""


def shortest_schedule(example, control, rng):
    """One call for each better schedule, and one for the proof."""
    for job in range(JOBS):
        for place, machine in enumerate(rng.sample(range(MACHINES), MACHINES)):
            operation = 1 + job * MACHINES + place
            control.add(f"op({operation},{machine},{rng.randint(1, 20)}).")
            control.add(f"next({operation - 1},{operation})." if place else "")
    propagator, times = example["DLPropagator"](), {}
    control.register_propagator(propagator)
    control.add(example["THEORY"] + JOB_SHOP)
    control.ground([("base", [])])

    def read_times(model):
        propagator.on_model(model)
        times.update(symbol.arguments for symbol in model.symbols(theory=True))

    end = clingo.Function("end")
    while control.solve(on_model=read_times).satisfiable:
        control.ground([("limit", [clingo.Number(times[end].number - 1)])])
    return times[end]


class LazyNogoods:
    def __init__(self, rng):
        self.rng = rng
        self.nogoods = {}

    def init(self, init):
        atoms = sorted(init.symbolic_atoms, key=lambda atom: atom.symbol)
        literals = [init.solver_literal(atom.literal) for atom in atoms]
        for _ in range(CLAUSES):
            nogood = [lit * self.rng.choice((1, -1)) for lit in self.rng.sample(literals, 3)]
            for lit in nogood:
                self.nogoods.setdefault(lit, []).append(nogood)
                init.add_watch(lit)

    def propagate(self, control, changes):
        is_true = control.assignment.is_true
        for lit in changes:
            for nogood in self.nogoods[lit]:
                if all(map(is_true, nogood)) and not control.add_nogood(nogood):
                    return


def is_satisfiable(control, rng):
    control.register_propagator(LazyNogoods(rng))
    control.add(f"{{ a(1..{VARIABLES}) }}.")
    control.ground([("base", [])])
    return control.solve().satisfiable


def timed(problem, make_control, seed):
    start = process_time()
    result = problem(make_control(), Random(seed))
    return result, process_time() - start


def main(example_path):
    problems = {
        "job shop": partial(shortest_schedule, runpy.run_path(example_path)),
        "lazy nogoods": is_satisfiable,
    }
    for name, problem in problems.items():
        ratios = []
        for seed in SEEDS:
            expected, theirs = timed(problem, clingo.Control, seed)
            found, ours = timed(problem, hwasp.Control, seed)
            if found != expected:
                sys.exit(f"{name}, seed {seed}: hwasp finds {found} and clingo {expected}")
            ratios.append(ours / theirs)
        print(f"{name}: {geometric_mean(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")


if __name__ == "__main__":
    main(*sys.argv[1:])
