"""No shipped heuristic changes a result, whatever a program means by the predicates it reads."""

import os
from itertools import product
from random import Random

import pytest

import hwasp
from hwasp import shipped

PROGRAMS = int(os.environ.get("HWASP_PROGRAMS", 4))  # for each driver
PUP = "zone2sensor/2 unit2zone/2 unit2sensor/2"
CCP = """vertex_color/2 vertex_bin/2 edge/2 size/2 maxbinsize/1 edge_matching_selected/2 path1/1
path2/1 maxborder/1"""
PREDICATES = {
    **dict.fromkeys(["pred", "quickpup", "quickpup_star"], PUP),
    **dict.fromkeys(["a1", "a1a2", "a2", "a2afo", "a2f", "a2fo", "ccp"], CCP),
    "dsatur": "edge/2 coloured/2",
    "job_shop": "from/2 before/2 slack/3",
    "minisat": "p/2",
    "pigeonhole": "pigeon/1 hole/1 in/2",
    "rintanen": "horizon/1 goal/1 pre/2 add/2 holds/2 occurs/2",
    "timed_job_shop": "before/2",
    "tour": "leg/2 distance/3",
}
CONSTRAINTS = ["no_three_in_line"]  # removing answers is what they are for
HEURISTICS = [path for path in shipped.listing()["drivers"] if path.stem not in CONSTRAINTS]
MODES = [{}, {"opt_mode": "optN"}, {"enum_mode": "brave"}, {"enum_mode": "cautious"}]


def program(predicates, random, has_costs):
    terms = random.choice([["1", "2", "3"], ["0", "-1", "2", "a", "(1,2)", '"s"']])
    atoms = []
    for name, arity in (each.split("/") for each in predicates.split()):
        rows = list(product(terms, repeat=int(arity)))
        count = random.randint(1, min(len(rows), 5))
        atoms += [f"{name}({','.join(row)})" for row in random.sample(rows, count)]
    free = random.sample(atoms, min(len(atoms), 8))
    rules = [f"{{ {atom} }}." if atom in free else f"{atom}." for atom in atoms]
    for _ in range(random.randint(0, 6)):
        body = [random.choice(["", "not "]) + random.choice(free) for _ in range(3)]
        rules.append(f":- {', '.join(body)}.")
    for atom in free if has_costs else ():
        rules.append(f":~ {atom}. [{random.randint(-2, 2)},{atom}]")
    return "\n".join(rules)


def result(text, driver, mode):
    run = hwasp.solve(text=text, heuristic=driver, models=0, **mode)
    answers = [sorted(each.atoms) for each in run if each.optimal or not each.costs]
    return run.status, run.costs, sorted(answers[-1:] if "enum_mode" in mode else answers)


@pytest.mark.parametrize("driver", HEURISTICS, ids=lambda path: path.name)
def test_random_programs_over_its_predicates(driver):
    for seed in range(PROGRAMS):
        mode = MODES[seed % len(MODES)]
        text = program(PREDICATES[driver.stem], Random(f"{driver.name}{seed}"), "opt_mode" in mode)
        assert result(text, driver, mode) == result(text, None, mode), text


@pytest.mark.parametrize("suffix", ["py", "pl", "lp"])
@pytest.mark.parametrize("mode", MODES)
def test_a_hole_may_take_two_pigeons(suffix, mode):
    text = """pigeon(1..4). hole(1..3). 1 { in(P,H) : hole(H) } 1 :- pigeon(P).
        :- hole(H), H > 1, 2 { in(P,H) }. :- 3 { in(P,1) }."""
    text += ":~ in(P,H). [P*H,P]" if "opt_mode" in mode else ""
    found = result(text, f"pigeonhole.{suffix}", mode)
    assert found == result(text, None, mode)
    assert found[2]
