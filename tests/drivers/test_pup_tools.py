"""The Partner Units checker and generator."""

import json
import subprocess
import sys

import pytest

from support.shipped import INSTANCES, Checker, script

checker = Checker("pup")
read_instance = checker.facts.read_instance
generate = script("instances/generate_pup.py")["generate"]

INSTANCE = """comUnit(1..3). maxElements(2). maxPU(1). % maxPU(9).
zone2sensor(a,1). zone2sensor(a,2). zone2sensor(a,3). zone2sensor(b,3)."""
VALID = "unit2zone(1,a) unit2zone(2,b) unit2sensor(1,1) unit2sensor(1,2) unit2sensor(2,3)"


def test_a_valid_answer_passes_as_text_and_as_json():
    text = f"Solving...\nAnswer: 1 (Time: 0.1s)\n{VALID}\nSATISFIABLE\n"
    as_json = json.dumps({"Call": [{"Witnesses": [{"Value": VALID.split()}]}]})
    assert [checker.complaint(INSTANCE, output) for output in (text, as_json)] == [None, None]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("unit2zone(2,b)", "", "zone b is on no unit"),
        ("unit2zone(2,b)", "unit2zone(2,b) unit2zone(1,b)", "zone b is on units 1 and 2"),
        ("unit2zone(2,b)", "unit2zone(4,b)", "unknown unit 4"),
        ("unit2zone(2,b)", "unit2zone(2,b) unit2zone(2,c)", "unknown zone c"),
        ("unit2sensor(2,3)", "unit2sensor(1,3)", "unit 1 has 3 sensors"),
        ("unit2zone(2,b)", "unit2zone(3,b)", "unit 2 has 2 partners"),
    ],
)
def test_each_fault_is_named_even_in_a_later_answer(old, new, reason):
    output = f"Answer: 1\n{VALID}\nAnswer: 2\n{VALID.replace(old, new)}\n"
    assert reason in checker.complaint(INSTANCE, output)


def test_no_answer_does_not_pass():
    assert checker.complaint(INSTANCE, "UNKNOWN\n") == "the output has no answer"


@pytest.mark.parametrize(
    ("family", "zones", "sensors", "units"),
    [("double", 20, 28, 14), ("double-variant", 30, 28, 15), ("triple", 60, 79, 40)],
)
def test_families_have_the_sizes_of_the_published_instances(family, zones, sensors, units):
    facts = read_instance(generate(family, zones, seed=3))
    assert len({zone for zone, _ in facts["zone2sensor/2"]}) == zones
    assert len({sensor for _, sensor in facts["zone2sensor/2"]}) == sensors
    assert len(facts["comUnit/1"]) == units


@pytest.mark.parametrize("family", ["double", "double-variant", "triple", "grid"])
def test_the_seed_decides_the_instance(family):
    first, again, other = (read_instance(generate(family, 30, seed)).tuples for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("command", ["generate_pup.py grid 4", "generate_ccp.py 2"])
def test_a_generator_reports_a_full_disk(command):
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [sys.executable, *command.split()], cwd=INSTANCES, stdout=full, stderr=subprocess.PIPE
        )
    assert done.returncode == 1
    assert done.stderr == b"cannot write the instance: No space left on device\n"
