"""`assignment.relaxed` in every language. Each driver reports what it sees at its first choice."""

import pytest

import hwasp

# A cycle of five needs two and a half of its corners, and no clique or cover says more.
PROGRAM = """
{ x(0..4) }. :- not x(I), not x(J), I = 0..4, J = (I + 1) \\ 5. :~ x(I). [1,I]
{ y }. :~ y. [1] { idle }.
"""
DRIVERS = {
    "py": """
from hwasp import Driver
class Watcher(Driver):
    seen = None
    def on_atoms(self, atoms):
        self.literals = atoms.literal("x(1)"), -atoms.literal("y"), atoms.literal("idle")
    def get_choice(self, assignment):
        self.seen = self.seen or [assignment.relaxed(lit) for lit in self.literals]
    def get_statistics(self):
        return {key: -1 if v is None else v for key, v in zip(("x", "not_y", "idle"), self.seen)}
""",
    "pl": """
use Hwasp;
my (@literals, @seen);
sub on_atoms { @literals = ($_[0]->literal('x', 1), -$_[0]->literal('y'), $_[0]->literal('idle')) }
sub get_choice { @seen = map { $_[0]->relaxed($_) // -1 } @literals unless @seen; return }
sub get_statistics { return (x => $seen[0], not_y => $seen[1], idle => $seen[2]) }
""",
    "cpp": """
#include <hwasp.hpp>
class Watcher : public hwasp::Driver {
    hwasp::Literals literals;
    std::vector<double> seen;
public:
    void on_atoms() override {
        literals = {atoms("x/1")[1].lit, -atoms("y/0")[0].lit, atoms("idle/0")[0].lit};
    }
    void get_choice() override {
        if (seen.empty()) for (int lit : literals) seen.push_back(relaxed(lit));
    }
    void get_statistics() override {
        add_figure("x", seen[0]), add_figure("not_y", seen[1]), add_figure("idle", seen[2]);
    }
};
HWASP_DRIVER(Watcher)
""",
}


def figures(folder, language, text, **options):
    (driver := folder / f"watcher.{language}").write_text(text)
    run = hwasp.solve(text=PROGRAM, heuristic=driver, **options).finish()
    assert run.costs == (3,)
    return run.statistics()["driver"]["figures"]


@pytest.mark.parametrize("language", DRIVERS)
def test_a_driver_sees_the_fractions(tmp_path, language):
    seen = figures(tmp_path, language, DRIVERS[language], relax="yes")
    assert seen == pytest.approx({"x": 0.5, "not_y": 1, "idle": -1})


def test_there_are_none_without_a_relaxation(tmp_path):
    assert set(figures(tmp_path, "py", DRIVERS["py"], relax="no").values()) == {-1}


def test_a_driver_in_asp_sees_percentages(tmp_path):
    text = """remember(half) :- relaxed(x(1),50), relaxed(y,0). remember(half) :- remembered(half).
    fallback(1). figure(half,1) :- get_statistics, remembered(half)."""
    assert figures(tmp_path, "lp", text, relax="yes") == {"half": 1}
