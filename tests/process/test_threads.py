"""Beside other threads nothing is forked, and all still works."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import hwasp

SCRIPT = "#script (python)\nimport clingo\ndef n(): return clingo.Number(3)\n#end.\n{ p(1..@n()) }."
LAZY = "{ p(1..3) }. #show p/1.\n%@lazy\n:- p(X), p(Y), X < Y.\n"
ASPIF = "asp 1 0 0\n1 1 2 1 2 0 0\n4 4 p(1) 1 1\n4 4 p(2) 1 2\n0\n"


class NotFirst(hwasp.Driver):
    def on_atoms(self, atoms):
        self.first = atoms["p/1"][(1,)]

    def check_answer(self, assignment):
        return hwasp.AddClause([-self.first]) if assignment.is_true(self.first) else None


@pytest.fixture
def threads(monkeypatch):
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("it forked beside a thread"))
    with ThreadPoolExecutor(4) as pool:
        yield pool


def count(text, **options):
    return hwasp.solve(text=text, models=0, **options).finish().answer_count


def count_by_control(text):
    control = hwasp.Control(["0"])
    control.add(text)
    control.ground()
    with control.solve(yield_=True) as models:
        return sum(1 for _ in models)


@pytest.mark.parametrize("front", [count, count_by_control])
def test_calls_from_several_threads_keep_apart(threads, front):
    sizes = [1, 2, 3, 4, 5] * 8
    counts = threads.map(front, [f"{{ p(1..{size}) }}." for size in sizes])
    assert list(counts) == [2**size for size in sizes]


@pytest.mark.parametrize(("text", "answers"), [(SCRIPT, 4), (LAZY, 3), (ASPIF, 2)])
def test_a_race_from_a_thread_has_its_drivers_names_and_lazy_rules(threads, text, answers):
    options = {"threads": 2, "constraints": NotFirst(), "verify": True}
    assert threads.submit(count, text, **options).result() == answers


def test_a_driver_that_cannot_be_sent_to_a_racer_is_refused(threads):
    driver = NotFirst()
    driver.lock = threading.Lock()
    with pytest.raises(hwasp.UsageError, match="give the driver as a path or a class"):
        threads.submit(count, LAZY, threads=2, constraints=driver).result()
