"""Uses the `Control` of clingo or of hwasp, and prints a line of JSON about it.

    calls.py MODULE plan FILE...
    calls.py MODULE pairs|wishes|externals|brave FILE PERSONS REQUESTS

`seconds` is the CPU time from the making of the control on. `results` must agree between the two.
"""

import json
import sys
from importlib import import_module
from itertools import count
from random import Random
from time import process_time

import psutil
from clingo import Function, Number

Control = import_module(sys.argv[1]).Control
MEMORY_SAMPLES = 10


def read(model):
    return len(list(model.symbols(shown=True)))


def plan(*files):
    control = Control(["--warn=none"])
    for file in files:
        control.load(file)
    for step in count():
        parts = [("step", [Number(step)]) if step else ("base", []), ("check", [Number(step)])]
        control.release_external(Function("query", [Number(step - 1)]))
        control.ground(parts)
        control.assign_external(Function("query", [Number(step)]), True)
        if control.solve(on_model=read).satisfiable:
            return {"results": step}


def serve(way, file, persons, requests):
    """A request assumes two `in` atoms, or has up to ten wishes. One that fails gets a core."""
    control = Control([f"--const=p={persons}", *["--enum-mode=brave"] * (way == "brave")])
    control.load(file)
    control.ground()
    atoms = control.symbolic_atoms.by_signature("in" if way == "pairs" else "want", 2)
    wishes = sorted(atom.symbol for atom in atoms)
    is_assuming = way in ("pairs", "wishes")
    for wish in () if is_assuming else wishes:
        control.assign_external(wish, False)
    rng, met, megabytes = Random(0), 0, []
    for number in range(1, int(requests) + 1):
        wanted = rng.sample(wishes, 2 if way == "pairs" else rng.randint(1, 10))
        if is_assuming:
            result = control.solve([(wish, True) for wish in wanted], read, on_core=len)
        else:
            for wish in wanted:
                control.assign_external(wish, True)
            result = control.solve(on_last=read, on_core=len)
            for wish in wanted:
                control.assign_external(wish, False)
        met += result.satisfiable
        if number % (int(requests) // MEMORY_SAMPLES) == 0:
            megabytes.append(psutil.Process().memory_info().rss / 2**20)
    return {"results": met, "megabytes": megabytes}


start = process_time()
figures = plan(*sys.argv[3:]) if sys.argv[2] == "plan" else serve(*sys.argv[2:])
print(json.dumps({"seconds": process_time() - start, **figures}))
