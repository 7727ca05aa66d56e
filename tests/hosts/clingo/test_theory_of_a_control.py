import clingo
import pytest

import hwasp
from support.command import run_inside
from support.theories import EVERY_FORM, THEORY, structure

STEPS = f"{THEORY}{EVERY_FORM} #program more. {{ s }}. &a {{ 5 : s, not p }} = 6."


class Reading:
    def init(self, init):
        self.atoms = list(map(structure, init.theory_atoms))


def readings(solver):
    """What the control and a propagator give, step by step."""
    control, late = solver.Control(), Reading()
    control.add(STEPS)
    found = []
    for part in ("base", "more", "nothing"):
        control.ground([(part, [])])
        found.append(list(map(structure, control.theory_atoms)))
        if part == "more":
            control.register_propagator(late)
        control.solve()
        found += [list(control.theory_atoms), vars(late).get("atoms")]
    return found


def test_each_step_has_the_atoms_that_it_has_in_clingo():
    found = readings(hwasp)
    assert found == readings(clingo)
    assert len(found[0]) == 3 and len(found[5]) == 1


@pytest.mark.parametrize("solver", [clingo, hwasp], ids=["clingo", "hwasp"])
def test_a_condition_read_before_the_call_has_a_literal(solver):
    class Requiring:
        def init(self, init):
            for condition in conditions:
                init.add_clause([init.solver_literal(condition)])

    control = solver.Control(["0"])
    control.add(THEORY + "{ p; q; r; s }. &d { 1 : p, not q; 2 : not r; 3 }.")
    control.ground([("base", [])])
    [atom] = control.theory_atoms
    conditions = [element.condition_id for element in atom.elements]
    assert atom.literal == 0
    control.register_propagator(Requiring())
    with control.solve(yield_=True) as models:
        assert sorted(map(str, models)) == ["p", "p s"]


def test_the_atoms_of_a_backend_are_there_while_it_is_open_and_after():
    control = hwasp.Control()
    with control.backend() as backend:
        name = backend.add_theory_term_string("a")
        element = backend.add_theory_element([name], [backend.add_atom(), -backend.add_atom()])
        backend.add_theory_atom(name, [element])
        within = list(map(str, control.theory_atoms))
    assert within == list(map(str, control.theory_atoms)) == ["&a{a: #aux(1),not #aux(2)}"]


def test_a_driver_reads_the_atoms_of_all_steps_so_far():
    class Counting(hwasp.Driver):
        def on_atoms(self, atoms):
            counts.append(len(atoms.theory))

    counts = []
    control = hwasp.Control(constraints=[Counting()])
    control.add(STEPS)
    for part in ("base", "more"):
        control.ground([(part, [])])
        control.solve()
    assert counts == [3, 4]


@pytest.mark.parametrize("is_read", [False, True])
def test_a_script_is_refused_if_nothing_reads_its_atoms(is_read, tmp_path):
    path = tmp_path / "main.lp"
    path.write_text(f"""{THEORY} &d {{ 1 }}.
#script (python)
def main(control):
    control.ground([("base", [])])
    {"list(control.theory_atoms)" if is_read else "pass"}
    control.solve()
#end.
""")
    done = run_inside(str(path))
    assert done.code == (30 if is_read else 65)
    assert ("interprets the theory atom &d" in done.err) != is_read


@pytest.mark.parametrize(
    "text",
    [
        f"#include <incmode>. {THEORY} #program step(t). &d {{ t }}. #program check(t)."
        " :- query(t), t < 2.",
        "asp 1 0 0 incremental\n0\n9 1 0 1 d\n9 5 1 0 0\n0\n",
    ],
)
def test_the_atoms_of_a_later_step_are_refused_too(text, tmp_path):
    (path := tmp_path / "steps").write_text(text)
    done = run_inside(path)
    assert done.code == 65 and "interprets the theory atom &d" in done.err


def test_aspif_may_use_or_redefine_the_terms_and_elements_of_earlier_steps(tmp_path, capsys):
    first = "9 1 0 1 t\n9 0 1 4\n9 2 2 0 1 1\n9 4 0 1 2 0\n9 5 0 0 1 0\n0\n"
    second = "9 0 1 5\n9 4 1 2 1 2 0\n9 5 0 0 2 0 1\n0\n"
    (tmp_path / "steps").write_text(f"asp 1 0 0 incremental\n{first}{second}")
    (tmp_path / "reader.py").write_text(
        "import hwasp\nclass Reader(hwasp.Driver):\n    def on_atoms(self, atoms):\n"
        "        print(*atoms.theory)\n"
    )
    done = run_inside(str(tmp_path / "steps"), f"--constraint={tmp_path / 'reader.py'}")
    assert "&t{t(4);5,t(4)}" in done.out + capsys.readouterr().err
    assert done.code == 30


def test_mere_directives_in_aspif_steps_pass_with_a_warning(tmp_path):
    (tmp_path / "steps").write_text("asp 1 0 0 incremental\n9 1 0 1 t\n0\n9 5 0 0 0\n0\n")
    done = run_inside(str(tmp_path / "steps"))
    assert done.code == 30 and "they constrain nothing" in done.err
