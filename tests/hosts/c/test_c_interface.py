"""Libraries in one process: their queries, their global variables and their signal handlers."""

import pytest

import hwasp
from hwasp.testing import next_response
from support.steered import write

# It asks in the midst of its response, with more literals than the first buffer holds.
ASKING = """
#include <hwasp.h>
static const hwasp_atoms *x;
static void on_atoms(hwasp_solver *h) { x = hwasp_lookup(h, "x/1"); }
static void get_choice(hwasp_solver *h) {
    hwasp_choose(h, x->literals[8]);
    int lit = hwasp_best_free(h, x->literals, x->size);
    hwasp_choose(h, hwasp_default_sign(h, lit) ? lit : -lit);
}
static const hwasp_driver asking = {.on_atoms = on_atoms, .get_choice = get_choice};
HWASP_EXPORT(asking)
"""
FORBIDDING = """
#include <hwasp.h>
static const hwasp_atoms *x;
static void on_atoms(hwasp_solver *h) { x = hwasp_lookup(h, "x/1"); }
static void check_answer(hwasp_solver *h) {
    int lit = -x->literals[x->size - 1];
    if (hwasp_is_false(h, lit)) hwasp_add_clause(h, &lit, 1);
    if (hwasp_has(h, "crash/0")) raise(SIGSEGV);
}
static const hwasp_driver driver = {.on_atoms = on_atoms, .check_answer = check_answer};
HWASP_EXPORT(driver)
"""


def test_a_query_amid_a_response(tmp_path):
    source = write(tmp_path, "asking.c", ASKING)
    response = next_response(source, "{ x(1..999) }. #heuristic x(700). [1,false]")
    assert response.literals == ("x(9)", "not x(700)")


def test_runs_of_one_library_overlap_and_end_in_any_order(tmp_path):
    source = write(tmp_path, "forbidding.c", FORBIDDING)
    first, second = (
        iter(hwasp.solve(text=f"{{ x(1..{size}) }}.", constraints=[source], models=0))
        for size in (3, 5)
    )
    answers = [next(first)], [next(second)]
    for found, run, size in zip(answers, (first, second), (3, 5), strict=True):
        found += run
        assert len(found) == 2 ** (size - 1)
        assert not any(f"x({size})" in answer.atoms for answer in found)
        with pytest.raises(hwasp.DriverError, match="crashed"):
            hwasp.solve(text="{ x(1) }. crash.", constraints=[source]).finish()
