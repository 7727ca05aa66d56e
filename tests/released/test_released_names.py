"""The names, keywords and helpers that users' code refers to."""

import pytest

import hwasp
from hwasp.reasoning.options import Techniques
from support.shipped import INSTANCES

EXPORTS = """AddClause Answer AnySign Assignment Atoms Choice Driver DriverError Fallback Formula
HwaspError Infer InputError Response Run Status Unroll UsageError VerificationError __version__
solve""".split()
TECHNIQUES = {
    "sat_prepro": True,
    "equivalences": False,
    "vivification": False,
    "target_phases": False,
    "dynamic_restarts": False,
    "wide_atom_rules": 2,
    "clausal_weights": False,
    "first_reduction": 10,
    "treat_as_large": True,
}
SHIPPED_NAMES = {
    "_ccp_greedy": "match_borders, grow_colours, scores, nearest_first, orderings",
    "_ccp_layout": "Vertex, Area, Options, NEEDS, options, Layout",
    "_ccp_once": "Once",
    "_ccp_plan": "Group, pack, routes, tie, match, blocks, Regions, plan",
    "_pup_placement": "Name, Unit, Element, by_name, Placement",
    "_turns": "Turns",
    "a1": "A1",
    "a1a2": "A1A2",
    "a2": "A2",
    "a2afo": "A2AFO",
    "a2f": "A2F",
    "a2fo": "A2FO",
    "ccp": "GROWTH, term_order, label, Planner",
    "minisat": "DECAY, HALVING_INTERVAL, LARGEST_INCREMENT, SCHEMES, Minisat",
    "no_three_in_line": "Point, NoThreeInLine",
    "pigeonhole": "Pigeonhole",
    "pred": "Pred",
    "quickpup": "QuickPup",
    "quickpup_star": "QuickPupStar",
    "rintanen": "Term, Rintanen",
}
SUBCLASS = """
from _pup_placement import Element, Placement, Unit, by_name
from pred import Pred

class Mine(Pred):
    def __init__(self):
        super().__init__("z2", 7, True)

    def start_from(self, start):
        print(start, self.patience, self.firm, len(self.untried) == len(self.zones))
        super().start_from(start)

    def place(self, element, assignment):
        if not self.placed:
            print(element, self.fresh_starts, self.deepest, self.stalled, next(iter(self.order)))
        assert set(self.options[element]) <= set(self.units) == set(self.contents)
        assert self.linked[element]
        return super().place(element, assignment)
"""


def test_the_exports():
    assert set(EXPORTS) <= set(hwasp.__all__)
    assert all(getattr(hwasp, name) for name in EXPORTS)


def test_the_fields_of_techniques_keep_their_places():
    assert Techniques(*TECHNIQUES.values()) == Techniques(**TECHNIQUES)


@pytest.mark.parametrize("strategy", ["bb", "usc"])
def test_the_keywords_of_solve_and_the_members_of_a_run(strategy):
    run = hwasp.solve(
        text="2 { p(1..n) }. #minimize { X : p(X) }.",
        constants={"n": 4},
        heuristic=None,
        params=None,
        heuristic_solver=None,
        models=0,
        opt_mode="optN",
        opt_bound=[9],
        opt_strategy=strategy,
        enum_mode="auto",
        project=False,
        time_limit=60,
        conflict_limit=1000,
        restart_limit=1000,
        seed=1,
        threads=1,
        verify=True,
        time_driver=True,
        warn=["no-atom-undefined"],
        on_message=print,
        techniques=Techniques(**TECHNIQUES),
    ).finish()
    last = run.last
    assert (sorted(last.atoms), last.costs, last.optimal) == (["p(1)", "p(2)"], (3,), True)
    assert (run.status, run.costs, run.optimal_count) == (hwasp.Status.OPTIMUM_FOUND, (3,), 1)
    assert (run.exhausted, run.interrupted, run.timed_out) == (True, False, False)
    assert (run.input_format, run.warnings(), bool(last.consequences)) == ("gringo", [], False)
    assert {"time", "program", "search"} <= run.statistics().keys()


def test_a_driver_imports_what_the_shipped_ones_define(tmp_path):
    imports = [f"from {module} import {names}" for module, names in SHIPPED_NAMES.items()]
    driver = "class Mine(Pigeonhole): pass"
    (tmp_path / "mine.py").write_text("\n".join([*imports, driver]))
    run = hwasp.solve("pigeonhole.lp", INSTANCES / "pigeons.lp", heuristic=tmp_path / "mine.py")
    assert run.finish().status == "UNSATISFIABLE"


def test_a_subclass_of_a_partner_units_driver_has_its_hooks(tmp_path, capsys):
    (tmp_path / "mine.py").write_text(SUBCLASS)
    text = "zone2sensor(z1,1; z2,1..2). comUnit(1..3). maxElements(2). maxPU(2)."
    assert hwasp.solve("pup-e1.lp", text=text, heuristic=tmp_path / "mine.py").finish().last
    assert capsys.readouterr().err.splitlines() == [
        "[('zone', 'z2')] 7 True True",
        "('zone', 'z2') 0 0 0 ('zone', 'z2')",
    ]
