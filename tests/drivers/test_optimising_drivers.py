"""The drivers for tours and job shops, with their encodings and generators."""

import re
from itertools import pairwise, permutations, product
from types import SimpleNamespace

import pytest

import hwasp
from hwasp import Fallback, Term
from hwasp.reasoning.options import Techniques
from hwasp.testing import next_neighbourhood, next_response
from support.shipped import driver_class, script

cities = script("instances/generate_tour.py")["generate"]
shop = script("instances/generate_job_shop.py")["generate"]


def rows(predicate, text):
    return [tuple(map(int, row.split(","))) for row in re.findall(rf"{predicate}\((.*?)\)", text)]


def solve(encoding, text, driver):
    techniques = Techniques(first_turn=1)
    run = hwasp.solve(encoding, text=text, heuristic=driver, techniques=techniques).finish()
    assert run.status == "OPTIMUM FOUND"
    return run


@pytest.mark.parametrize("count", [3, 8])
def test_the_shortest_tour_is_proven(count):
    text = cities(count, seed=count)
    length = {frozenset(row[:2]): row[2] for row in rows("distance", text)}
    tours = (pairwise([1, *order, 1]) for order in permutations(range(2, count + 1)))
    shortest = min(sum(length[frozenset(leg)] for leg in tour) for tour in tours)
    assert solve("tour.lp", text, "tour.py").costs == (shortest,)


LINE = "city(1..30). distance(C,D,D-C) :- city(C), city(D), C < D."


def test_the_traveller_goes_on_to_the_nearest_city():
    assert next_response("tour.py", "tour.lp", text=LINE) == "leg(1,2)"
    assert (
        next_response("tour.py", "tour.lp", text=LINE, true=["leg(1,9)", "not leg(8,9)"])
        == "leg(9,10)"
    )


def test_a_tour_is_cut_in_one_district():
    ring = ["leg(1,30)", *(f"leg({n},{n + 1})" for n in range(1, 30))]
    kept = next_neighbourhood("tour.py", "tour.lp", text=LINE, true=ring).literals
    cut = [Term(leg).arguments[0] for leg in set(ring) - set(kept) - {"leg(1,30)"}]
    assert set(kept) < set(ring)
    assert len(cut) >= 4 and max(cut) - min(cut) <= 10


def least_waiting(operations, horizon):
    """Over all orders of the jobs on each machine, with every task as early as they allow."""
    jobs, machines = ({row[place] for row in operations} for place in (0, 2))
    waits = []
    for orders in product(permutations(jobs), repeat=len(machines)):
        queues = dict(zip(machines, map(list, orders), strict=True))
        left, job_end, machine_end = sorted(operations), dict.fromkeys(jobs, 0), {}
        while ready := [
            (job, step, machine, duration)
            for job, step, machine, duration in left
            if queues[machine][0] == job and (job, step - 1) not in {row[:2] for row in left}
        ]:
            job, _, machine, duration = ready[0]
            job_end[job] = machine_end[machine] = (
                max(job_end[job], machine_end.get(machine, 0)) + duration
            )
            left.remove(ready[0])
            queues[machine].pop(0)
        if not left and max(job_end.values()) <= horizon:
            waits.append(sum(job_end.values()) - sum(row[3] for row in operations))
    return min(waits)


@pytest.mark.parametrize(("jobs", "machines"), [(3, 3), (4, 2)])
def test_the_least_waiting_is_proven(jobs, machines):
    text = shop(jobs, machines, seed=jobs)
    expected = least_waiting(rows("operation", text), rows("horizon", text)[0][0])
    assert solve("job-shop.lp", text, "job_shop.py").costs == (expected,)


def test_rounds_of_both_kinds_leave_the_optimum_alone():
    text = shop(6, 4, seed=1)
    run = solve("job-shop.lp", text, "job_shop.py")
    assert run.costs == solve("job-shop.lp", text, None).costs
    assert run.statistics()["driver"]["rounds"] >= 2
    assert run.warnings() == []


def test_the_shortest_job_starts_first():
    text = "operation(1,1,1,5). operation(2,1,1,2). operation(3,1,1,4). horizon(20)."
    assert next_response("job_shop.py", "job-shop.lp", text=text) == "not from((2,1),1)"


def test_a_first_schedule_that_keeps_failing_is_left_to_the_solver():
    failing = SimpleNamespace(upper_bound=(), conflicts=1000)
    assert driver_class("job_shop.py")().get_choice(failing) == Fallback()


def test_only_tasks_in_one_window_may_change_places():
    text = "operation(1..12,1,1,1). horizon(12)."
    in_turn = [f"before(({n},1),({n + 1},1))" for n in range(1, 12)]
    kept = next_neighbourhood("job_shop.py", "job-shop.lp", text=text, true=in_turn).literals
    freed = [n for n, order in enumerate(in_turn) if order not in kept]
    assert freed and freed == list(range(freed[0], freed[0] + len(freed))) and len(freed) < 4
