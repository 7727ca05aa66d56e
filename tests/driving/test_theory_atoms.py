import clingo
import pytest

import hwasp
from support.theories import EVERY_FORM, THEORY, structure


class Reader(hwasp.Driver):
    def on_atoms(self, atoms):
        self.atoms = atoms.theory
        self.texts = atoms["&theory/2"]


def grounded(text, path=None):
    control = clingo.Control(["0"])
    if path:
        control.register_backend(clingo.BackendType.Aspif, str(path))
    control.add(text)
    control.ground([("base", [])])
    return control


def inputs(form, text, tmp_path):
    """The arguments of `hwasp.solve`, and clingo's theory atoms and answers."""
    path = tmp_path / "ground.aspif"
    control = grounded(text, path)
    atoms = list(map(structure, control.theory_atoms))
    with control.solve(yield_=True) as models:
        answers = sorted(sorted(map(str, model.symbols(shown=True))) for model in models)
    del control
    source = tmp_path / "source.lp"
    source.write_text(text if form == "source" else "% nothing\n")
    files = {"source": [source], "aspif": [path], "both": [path, source]}[form]
    return files, atoms, answers


@pytest.mark.parametrize("form", ["source", "aspif", "both"])
def test_a_driver_reads_what_clingo_gives(form, tmp_path):
    files, expected, _ = inputs(form, THEORY + EVERY_FORM, tmp_path)
    reader = Reader()
    run = hwasp.solve(*files, heuristic=reader)
    list(run)
    assert all(isinstance(atom, clingo.TheoryAtom) for atom in reader.atoms)
    found = list(map(structure, reader.atoms))
    if form == "both":  # clingo's reader forgets which atom a name belongs to
        found, expected = ([atom[1::2] for atom in atoms] for atoms in (found, expected))
    assert sorted(found) == sorted(expected)
    assert reader.texts == {(n, str(atom)): atom.literal for n, atom in enumerate(reader.atoms)}
    assert not any("theory" in warning for warning in run.warnings())


@pytest.mark.parametrize("form", ["source", "aspif"])
@pytest.mark.parametrize(
    "text",
    [
        EVERY_FORM,
        "p :- &a { 1 }. q :- not &a { 2 }.",
        "{ p }. &a { 1 } :- p. q :- &a { 1 }.",
        "&a { 1 } :- &a { 1 }. q :- &a { 1 }.",
        "{ p(1..3) }. &a { 1 } :- 2 { p(X) }. q :- &a { 1 }. :- not &b(1) { X : p(X) }.",
    ],
)
def test_atoms_are_refused_until_something_reads_them(form, text, tmp_path):
    files, _, expected = inputs(form, THEORY + text, tmp_path)
    with pytest.raises(hwasp.InputError, match=f"the theory atom &[a-d].* of {files[0]}:"):
        next(hwasp.solve(*files))
    run = hwasp.solve(*files, models=0, verify=True, constraints=[Reader()])
    assert sorted(sorted(answer.atoms) for answer in run) == expected


@pytest.mark.parametrize("threads", [1, 2])
def test_the_refusal_depends_on_the_drivers_and_not_on_who_wins(threads):
    text = THEORY + "&d { 1 }."
    with pytest.raises(hwasp.InputError, match=r"&d\{\.\.\.\}"):
        next(hwasp.solve(text=text, heuristic="minisat.py", threads=threads))
    assert len(list(hwasp.solve(text=text, heuristic=Reader(), threads=threads))) == 1


class Sums(hwasp.Driver):
    """`&a { W : C } <= B` bounds the sum of the weights whose conditions hold."""

    def on_atoms(self, atoms):
        self.sums = atoms.theory

    def check_answer(self, assignment):
        for atom in self.sums:
            held = [each for each in atom.elements if assignment.is_true(each.condition_id)]
            total = sum(each.terms[0].number for each in held)
            if assignment.is_true(atom.literal) and total > atom.guard[1].number:
                return hwasp.AddClause([-atom.literal, *(-each.condition_id for each in held)])
        return None


def test_a_constraint_interprets_the_atoms():
    text = THEORY + "{ p; q }. &a { 1; 2 : p; 4 : q, not p } <= 3."
    run = hwasp.solve(text=text, constraints=[Sums()], models=0)
    assert sorted(sorted(answer.atoms) for answer in run) == [[], ["p"], ["p", "q"]]


def test_a_long_sum_has_a_text():
    reader = Reader()
    list(hwasp.solve(text=THEORY + "&d { " + "+".join("1" * 2000) + " }.", heuristic=reader))
    assert str(reader.atoms[0]) == "&d{" + "(" * 1999 + "1" + "+1)" * 1999 + "}"
