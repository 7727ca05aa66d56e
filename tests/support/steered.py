"""Runs a driver through `hwasp.solve`, and records the choices that it makes."""

import textwrap
from typing import NamedTuple

import hwasp
from hwasp.core.constants import CHOSEN_BY_DEFAULT, CHOSEN_BY_DRIVER
from hwasp.core.interfaces import Listener
from hwasp.engine.call import Plugin


class Steered(NamedTuple):
    status: str
    answers: list[frozenset[str]]
    decisions: list[str]  # by name, in brackets where the default heuristic made them
    story: dict
    conflicts: int
    warnings: list[str]


class Recorder(Listener):
    def __init__(self):
        self.decisions = []

    def on_decision(self, lit, chooser):
        if chooser in (CHOSEN_BY_DRIVER, CHOSEN_BY_DEFAULT):
            name = self.reasoner.driver.members[0].host.formula.assignment._literals.name(lit)
            self.decisions.append(name if chooser == CHOSEN_BY_DRIVER else f"[{name}]")
        return 0


class Recording(Plugin):
    def __init__(self, recorder):
        self.recorder = recorder

    def on_start(self, call, reasoner):
        self.recorder.reasoner = reasoner
        reasoner.solver.add_listener(self.recorder)


def steer(driver, text, *files, **options):
    run, recorder = hwasp.solve(*files, text=text, heuristic=driver, **options), Recorder()
    run._request = run._request._replace(plugins=[Recording(recorder)])
    answers = [frozenset(answer.atoms) for answer in run]
    recorder.reasoner = None  # a cycle would keep the grounder from serving the next test
    statistics = run.statistics()
    conflicts = statistics["search"]["conflicts"]
    return Steered(
        run.status, answers, recorder.decisions, statistics["driver"], conflicts, run.warnings()
    )


def write(folder, name, text):
    path = folder / name
    path.write_text(textwrap.dedent(text), encoding="utf-8")
    return path
