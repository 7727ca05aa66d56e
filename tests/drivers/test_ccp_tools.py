"""The Combined Configuration checker, encoding and generator."""

import json
import subprocess
import sys
from itertools import product

import pytest

from support.driving import answers_of
from support.shipped import INSTANCES, ROOT, Checker, script

checker = Checker("ccp")
read_instance = checker.facts.read_instance
generate = script("instances/generate_ccp.py")["generate"]

FIGURE = INSTANCES / "figure2-layout.lp"
# The paper's solution of its Figure 2.
SOLUTION = (
    "vertex_color(b1,1) vertex_color(p1,1) vertex_color(b2,1) vertex_color(b3,1) "
    "vertex_color(p2,2) vertex_color(p3,3) vertex_color(b4,3) vertex_color(b5,3) "
    "vertex_bin(p1,1) vertex_bin(p2,1) vertex_bin(p3,1) vertex_bin(b1,2) vertex_bin(b2,2) "
    "vertex_bin(b3,2) vertex_bin(b4,2) vertex_bin(b5,2) "
    "edge_matching_selected(a1,b1) edge_matching_selected(a1,b2) edge_matching_selected(a1,b3) "
    "edge_matching_selected(a2,b4) edge_matching_selected(a2,b5)"
)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("vertex_color(b1,1)", "", "b1 is in no colour"),
        ("vertex_color(b1,1)", "vertex_color(b1,1) vertex_color(b1,2)", "colour 1 and in colour 2"),
        ("vertex_color(b1,1)", "vertex_color(x,1)", "unknown vertex x"),
        ("nrofcolors(3)", "nrofcolors(2)", "colour 3 is not among 1..2"),
        ("vertex_bin(b1,2)", "vertex_bin(b1,3)", "bin 3 is not among 1..2"),
        ("vertex_bin(b1,2)", "vertex_bin(b1,1)", "bin 1 of colour 1 holds 4"),
        ("path2(b4)", "path2(b2)", "colour 1 is on both paths"),
        ("selected(a2,b4)", "selected(a1,b4)", "b4 is no border element of area a1"),
        ("edge_matching_selected(a2,b4)", "", "b4 is in no area"),
        ("maxborder(3)", "maxborder(2)", "area a1 has 3 border elements"),
        ("selected(a1,b2)", "selected(a2,b2)", "area a2 has more than one colour"),
        ("edge(p1,b2).", "", "colour 1 is not connected"),
    ],
)
def test_the_checker_names_each_fault(old, new, reason):
    output = f"Answer: 1\n{SOLUTION.replace(old, new)}"
    assert reason in checker.complaint(FIGURE.read_text().replace(old, new), output)


@pytest.mark.parametrize(
    ("output", "code"),
    [(json.dumps({"Call": [{"Witnesses": [{"Value": SOLUTION.split()}]}]}), 0), ("UNKNOWN", 1)],
    ids=["valid", "no answer"],
)
def test_the_checker_is_a_command(output, code):
    command = [sys.executable, checker.path, FIGURE]
    assert subprocess.run(command, input=output, text=True, capture_output=True).returncode == code


def test_the_encoding_has_one_answer_for_each_solution():
    instance = """
        edge(1,2). edge(2,3). edge(2,4). size(1,1). size(2,2). size(3,1). size(4,2).
        path1(1). path2(4). edge_matching(x,1). edge_matching(x,3). edge_matching(x,2).
        edge_matching(y,3). nrofcolors(2). nrofbins(2). maxbinsize(3). maxborder(2).
    """
    guesses = [
        [f"{name}({vertex},{value})" for value in (1, 2)]
        for name, vertex in product(("vertex_color", "vertex_bin"), "1234")
    ]
    areas = [
        [f"edge_matching_selected({area},{vertex})" for area in areas]
        for vertex, areas in {1: "x", 2: "x", 3: "xy"}.items()
    ]

    def is_valid(atoms):
        return checker.complaint(instance, f"Answer: 1\n{' '.join(atoms)}") is None

    solutions = sorted(map(sorted, filter(is_valid, product(*guesses, *areas))))
    found = [
        [atom for atom in answer if atom.startswith(("vertex_", "edge_matching_"))]
        for answer in answers_of(instance + (ROOT / "encodings" / "ccp.lp").read_text())
    ]
    assert len(solutions) == 2 * 6 * 2  # colours, bins of 1 to 3, bins of 4
    assert sorted(found) == solutions


def test_a_grid_has_its_shape_and_depends_on_its_seed_alone():
    facts = read_instance(generate(4, seed=3))
    counts = {name: len(facts[name]) for name in ("size/2", "edge/2", "path1/1", "path2/1")}
    assert counts == {"size/2": 16, "edge/2": 24, "path1/1": 6, "path2/1": 6}
    assert facts["nrofcolors/1"] == {("4",)}
    assert generate(4, seed=3) == generate(4, seed=3)
    assert read_instance(generate(4, seed=4))["edge/2"] != facts["edge/2"]
