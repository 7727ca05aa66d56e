"""Runs the shipped drivers and scripts, and records what the drivers choose."""

import runpy
import sys
from pathlib import Path

import hwasp
from hwasp.hosts.python.loader import driver_classes
from hwasp.hosts.python.modules import Imports

ROOT = Path(__file__).parents[2]
INSTANCES = ROOT / "instances"


def script(path):
    """The globals of a script that may import its neighbours."""
    path = ROOT / path
    sys.path.insert(0, str(path.parent))
    try:
        return runpy.run_path(str(path))
    finally:
        sys.path.remove(str(path.parent))


class Checker:
    """A problem's checker in benchmarks/checkers, for instances and outputs given as text."""

    def __init__(self, problem):
        self.path = ROOT / "benchmarks" / "checkers" / f"{problem}.py"
        self.check_answer = script(self.path)["check_answer"]
        self.checking, self.facts = sys.modules["checking"], sys.modules["facts"]

    def complaint(self, instance, output):
        """None if the output passes."""
        try:
            self.checking.check(self.check_answer, self.facts.read_instance(instance), output)
        except self.checking.Invalid as error:
            return str(error)
        return None


def driver_class(name):
    (found,) = driver_classes(Imports([]).run(ROOT / "drivers" / name, importable=False))
    return found


def responses(name, *files, params=None, **options):
    """What a generator driver answers on the way to one answer, with bare literals as names."""
    given = []

    class Recorded(driver_class(name)):
        def on_atoms(self, atoms):
            self.spell = atoms.name
            super().on_atoms(atoms)

        def get_choice(self, assignment):
            for response in super().get_choice(assignment):
                given.append(self.spell(response) if isinstance(response, int) else response)
                yield response

    hwasp.solve(*files, heuristic=Recorded(**params or {}), models=1, **options).finish()
    return given
