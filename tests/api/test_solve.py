import re
import shutil
import threading
from pathlib import Path

import pytest

import hwasp
from hwasp import Status
from support.command import ENDLESS, ENDLESS_OPTIMISATION


def answer_sets(run):
    return sorted(sorted(answer.atoms) for answer in run)


class Prefer(hwasp.Driver):
    def __init__(self, name: str = "b"):
        self.name = name

    def on_atoms(self, atoms):
        self.literal = atoms[f"{self.name}/0"][()]

    def get_choice(self, assignment):
        return self.literal if assignment.is_free(self.literal) else None


def test_files_and_text_are_one_program(tmp_path):
    path = tmp_path / "a.lp"
    path.write_text("a.")
    for files in ([path], [str(path)], [[path]]):
        assert answer_sets(hwasp.solve(*files, "b :- a.", text="c :- b.")) == [["a", "b", "c"]]


def test_constants():
    for constants in ({"n": 3}, ["n=3"], "n=3"):
        assert answer_sets(hwasp.solve("p(n).", constants=constants)) == [["p(3)"]]


def test_answers_come_only_as_they_are_asked_for():
    with hwasp.solve("{ p(1..200) }.", models=0) as run:
        assert run.status is Status.UNKNOWN
        assert next(run) != next(run)
    assert (run.answer_count, run.status, run.exhausted) == (2, Status.SATISFIABLE, False)
    assert list(run) == []


def test_costs_fall_to_the_optimum():
    run = hwasp.solve("2 { p(1..5) }. #minimize { X@1 : p(X); -1@0 : p(1) }.")
    costs = [answer.costs for answer in run]
    assert costs == sorted(set(costs), reverse=True)
    assert (run.status, run.costs, run.optimal_count) == (Status.OPTIMUM_FOUND, (3, -1), 1)


def test_no_answer():
    run = hwasp.solve("a :- not a.").finish()
    assert (run.status, run.last, run.exhausted) == ("UNSATISFIABLE", None, True)


def test_a_conflict_limit_is_no_interruption():
    run = hwasp.solve(ENDLESS, conflict_limit=30).finish()
    assert (run.status, run.interrupted) == (Status.UNKNOWN, False)
    assert run.statistics()["search"]["conflicts"] >= 30


def test_another_thread_can_stop_the_run():
    run = hwasp.solve(ENDLESS_OPTIMISATION)
    next(run)
    threading.Timer(0.05, run.stop).start()
    run.finish()
    assert (run.status, run.interrupted, run.timed_out) == (Status.SATISFIABLE, True, False)


def test_a_stop_between_answers_yields_no_further_one():
    run = hwasp.solve("{ a; b }.", models=0)
    for _ in run:
        run.stop()
    assert (run.answer_count, run.interrupted) == (1, True)


def test_time_limit():
    run = hwasp.solve(ENDLESS, time_limit=0.05).finish()
    assert (run.status, run.interrupted, run.timed_out) == (Status.UNKNOWN, True, True)


@pytest.mark.parametrize("name", ["a", "b", "c"])
def test_a_driver_instance_steers(name):
    run = hwasp.solve("1 { a; b; c } 1.", heuristic=Prefer(name))
    assert answer_sets(run) == [[name]]
    assert run.statistics()["driver"]["choices"] == 1


def test_parameters_reach_a_driver_class():
    run = hwasp.solve("1 { a; b; c } 1.", heuristic=Prefer, params={"name": "c"})
    assert answer_sets(run) == [["c"]]


def test_shipped_files_are_found_from_any_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = hwasp.solve("pigeonhole.lp", "pigeon(1..14). hole(1..13).", heuristic="pigeonhole.py")
    assert run.finish().status is Status.UNSATISFIABLE


def test_only_domain_among_clingos_heuristics_reads_heuristic_statements():
    def first(heuristic, sign):
        program = f"{{ a }}. #heuristic a. [1,{sign}]"
        return answer_sets(hwasp.solve(program, heuristic=heuristic))

    assert first("Domain", "true") == first(None, "true") == [["a"]]
    assert first("Domain", "false") == [[]]
    assert first("Vsids,92", "true") == first("Vsids,92", "false")


def test_messages_of_the_grounder():
    messages = []
    hwasp.solve("a :- b.", on_message=messages.append).finish()
    hwasp.solve("c :- d.", on_message=messages.append, warn=["none"]).finish()
    assert len(messages) == 1
    assert "does not occur" in messages[0]


def test_verify_refuses_a_wrong_answer(monkeypatch):
    monkeypatch.setattr("hwasp.engine.reasoner.Reasoner.true_atoms", lambda self: set())
    with pytest.raises(hwasp.VerificationError):
        hwasp.solve("1 { a; b }.", verify=True).finish()


@pytest.mark.parametrize(
    "arguments",
    [{"models": -1}, {"opt_mode": "best"}, {"threads": 0}, {"time_limit": -1}, {"seed": "x"}],
)
def test_bad_arguments_are_refused_at_once(arguments):
    with pytest.raises(hwasp.UsageError, match=next(iter(arguments))):
        hwasp.solve("a.", **arguments)


def test_bad_input_is_raised_by_the_iteration():
    run = hwasp.solve("missing.lp")
    with pytest.raises(hwasp.InputError, match=r"missing\.lp"):
        next(run)


def test_every_export_exists():
    assert all(hasattr(hwasp, name) for name in hwasp.__all__)
    assert not hasattr(hwasp, "Reasoner")


def test_the_manuals_examples_print_what_it_says(capsys):
    manual = (Path(__file__).parents[2] / "docs/python-api.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", manual, re.DOTALL)
    assert len(examples) == manual.count("```python")
    for code, printed in examples:
        exec(code, {"__name__": "example"})
        assert capsys.readouterr().out == printed


@pytest.mark.skipif(not shutil.which("perl"), reason="needs perl")
def test_the_time_limit_ends_a_driver_that_never_loads(tmp_path):
    (tmp_path / "hung.pl").write_text("sleep 1 while 1;\n")
    run = hwasp.solve(text="{ a }.", heuristic=tmp_path / "hung.pl", time_limit=0.1).finish()
    assert (run.timed_out, run.status) == (True, "UNKNOWN")


def test_opt_stop_ends_at_the_first_answer_that_is_cheap_enough():
    program = "{ a(1..6) }. #heuristic a(1..6). [1,true] :~ a(X). [1,X]"
    listed = hwasp.solve(text=program, opt_mode="enum", models=0, opt_stop=[3])
    *earlier, last = (answer.costs for answer in listed)
    assert last <= (3,) < min(earlier)
    assert (listed.status, listed.exhausted, listed.interrupted) == ("SATISFIABLE", False, False)


@pytest.mark.parametrize("keywords", [{"opt_stop": 0}, {"opt_stop": "3"}, {"trace": True}])
def test_a_bound_or_a_destination_of_the_wrong_type_is_refused(keywords):
    with pytest.raises(hwasp.UsageError, match=next(iter(keywords))):
        hwasp.solve(text="a.", **keywords)
