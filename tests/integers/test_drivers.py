import shutil

import pytest

import hwasp
from hwasp import AddClause, AtLeast, AtMost, Driver
from hwasp.testing import next_neighbourhood, next_response

TEXT = "{a}. &dom{10..5000} = x(1). &sum{x(1); 7} <= x(2). &sum{x(2)} <= 9000."

# Each takes x(1) to the middle of its domain, and has x(2) be a multiple of 100.
SOURCES = {
    "py": """
from hwasp import AddClause, AtLeast, AtMost, Driver
class Middle(Driver):
    def on_atoms(self, atoms):
        self.first, self.second = atoms.integers["x/1"].values()
    def get_choice(self, now):
        if now.lowest(self.first) == 10:
            return AtLeast(self.first, now.highest(self.first) // 2)
    def check_answer(self, now):
        if rest := (value := now.lowest(self.second)) % 100:
            low = value - rest
            return AddClause([AtMost(self.second, low), AtLeast(self.second, low + 100)])
""",
    "pl": """
use Hwasp;
my ($first, $second);
sub on_atoms { ($first, $second) = map { $_->[-1] } $_[0]->integers('x/1') }
sub get_choice { $_[0]->lowest($first) == 10 ? AtLeast($first, $_[0]->highest($first) / 2) : undef }
sub check_answer {
    my $value = $_[0]->lowest($second);
    my $low = $value - $value % 100;
    return $low == $value ? () : AddClause(AtMost($second, $low), AtLeast($second, $low + 100));
}
""",
    "c": """
#include "hwasp.h"
static int first, second;
static void on_atoms(hwasp_solver *h) {
    first = hwasp_integers(h, "x/1")->literals[0];
    second = hwasp_integers(h, "x/1")->literals[1];
}
static void get_choice(hwasp_solver *h) {
    if (hwasp_lowest(h, first) == 10)
        hwasp_choose(h, hwasp_at_least(h, first, hwasp_highest(h, first) / 2));
}
static void check_answer(hwasp_solver *h) {
    long long value = hwasp_lowest(h, second), low = value - value % 100;
    int clause[] = {hwasp_at_most(h, second, low), hwasp_at_least(h, second, low + 100)};
    if (low != value) hwasp_add_clause(h, clause, 2);
}
static const hwasp_driver driver = {
    .on_atoms = on_atoms, .get_choice = get_choice, .check_answer = check_answer};
HWASP_EXPORT(driver)
""",
    "cpp": """
#include "hwasp.hpp"
struct Middle : hwasp::IntegerDriver {
    std::vector<hwasp::Integer> x;
    void on_atoms() override { x = integers("x/1"); }
    void get_choice() override {
        if (lowest(x[0]) == 10) choose(at_least(x[0], highest(x[0]) / 2));
    }
    void check_answer() override {
        long long value = lowest(x[1]), low = value - value % 100;
        if (low != value) add_clause({at_most(x[1], low), at_least(x[1], low + 100)});
    }
};
HWASP_DRIVER(Middle)
""",
}
TOOLS = {"py": "sh", "pl": "perl", "c": "cc", "cpp": "c++"}


@pytest.mark.parametrize("language", SOURCES)
def test_each_language_sees_and_steers_integers(tmp_path, language):
    if not shutil.which(TOOLS[language]):
        pytest.skip(f"{TOOLS[language]} is not on PATH")
    (path := tmp_path / f"middle.{language}").write_text(SOURCES[language])
    answer = next(hwasp.solve(text=TEXT, heuristic=path, verify=True))
    assert answer.values == {"x(1)": 2500, "x(2)": 2600}


class Even(Driver):
    def on_atoms(self, atoms):
        self.x = atoms.integers["x/0"][()]

    def check_answer(self, assignment):
        if (value := assignment.lowest(self.x)) % 2:
            return AddClause([AtMost(self.x, value - 1), AtLeast(self.x, value + 1)])


def test_a_lazy_constraint_on_values_loses_no_answer():
    run = hwasp.solve(text="&dom{1..601} = x.", constraints=Even, models=0)
    assert sorted(answer.values["x"] for answer in run) == list(range(2, 601, 2))


def test_a_lazy_constraint_moves_the_least_values_in_every_call():
    control = hwasp.Control(constraints=Even)
    control.add("&diff{x} >= 3.")
    control.ground()
    found = []
    for _ in range(2):
        control.solve(on_model=lambda model: found.append(model.values["x"]))
    assert found == [4, 4]


def test_responses_name_their_bounds():
    text = "operation(1,1,m,3). operation(2,1,m,4). &sum{start(2,1)} >= 1."
    assert next_response("timed_job_shop.py", "timed-job-shop.lp", text=text) == "start(1,1)<=0"
    assert next_neighbourhood("timed_job_shop.py", "timed-job-shop.lp", text=text).literals == ()


@pytest.mark.parametrize(
    ("respond", "cause"),
    [
        (lambda atoms, now: atoms.integers["y/1"], "no integer variables y/1"),
        (lambda atoms, now: AtMost(3, 4), "no integer variable"),
        (lambda atoms, now: AtMost(atoms.integers["x/1"][1,], 0.5), "not a whole number"),
        (lambda atoms, now: now.is_true(AtMost(atoms.integers["x/1"][1,], 9)), "x(1)<=9 cannot be"),
    ],
)
def test_misuse_is_named(respond, cause):
    class Faulty(Driver):
        def on_atoms(self, atoms):
            self.atoms = atoms

        def get_choice(self, assignment):
            return respond(self.atoms, assignment)

    with pytest.raises(hwasp.DriverError) as failure:
        hwasp.solve(text=TEXT, heuristic=Faulty).finish()
    assert cause in str(failure.value)
