import multiprocessing

import pytest

from hwasp.errors import HwaspError
from hwasp.loading import load
from hwasp.text.sources import Text
from support.programs import answers, read

TERMS = 'p(3,a). p(-1,"x,(y"). { p(f(1,(2,)),#sup); -q; r }.'
KEYS = {(3, "a"), (-1, '"x,(y"'), ("f(1,(2,))", "#sup")}
SHARING = "asp 1 0 0\n1 1 2 1 2 0 0\n4 1 a 1 1\n4 1 b 1 1\n4 1 c 1 -1\n4 1 f 0\n4 1 g 0\n0\n"


def every_atom(names):
    return [atom for name in names.signatures() for atom in names.by_signature(name).values()]


def test_source_names_hidden_atoms_and_facts():
    names = read(TERMS + " #show.").name_atoms()
    assert not names.only_shown
    assert set(names.signatures()) == {"p/2", "-q/0", "r/0"}
    assert set(names.by_signature("p/2")) == KEYS
    assert names.name(names.by_signature("p/2")[3, "a"]) == "p(3,a)"
    assert names.name(names.by_signature("-q/0")[()]) == "-q"
    assert sorted(every_atom(names)) == [1, 2, 3, 4, 5]


def test_keys_come_in_the_order_of_grounding():
    assert list(read("p(3;1;2).").name_atoms().by_signature("p/1")) == [(3,), (1,), (2,)]


def test_a_predicate_without_atoms_is_empty_and_an_unknown_one_is_missing():
    names = read("a :- b(1). #defined c/2.").name_atoms()
    assert names.by_signature("b/1") == names.by_signature("c/2") == {}
    with pytest.raises(KeyError):
        names.by_signature("b/2")


def test_auxiliary_and_unknown_atoms_have_no_name():
    program = read("{ p(1..600) }. :- 2 { p(X) }.")
    found = [program.name_atoms().name(atom) for atom in range(-1, program.atom_count + 2)]
    assert [name for name in found if name] == [f"p({number})" for number in range(1, 601)]
    assert program.atom_count > 600


def test_ground_input_gives_the_keys_that_source_does():
    outputs = [f"4 {len(name)} {name} 0" for name in [*read(TERMS).shown_names, "7", "(1,2)"]]
    names = read("\n".join(["asp 1 0 0", *outputs, "0"])).name_atoms()
    assert names.only_shown
    assert set(names.signatures()) == {"p/2", "-q/0", "r/0"}
    assert set(names.by_signature("p/2")) == KEYS
    with pytest.raises(KeyError):
        names.by_signature("p/1")


@pytest.mark.parametrize("texts", [[SHARING], [SHARING, "% with source"]], ids=["alone", "mixed"])
def test_each_name_gets_a_positive_atom_of_its_own(texts):
    program = read(*texts)
    expected = answers(program)
    names = program.name_atoms()
    atoms = every_atom(names)
    assert len(set(atoms)) == 5 and min(atoms) > 0 and program.name_atoms() is names
    program.shown.release()
    for atom in atoms:
        program.shown.push(atom)
    program.shown_names = [names.name(atom) for atom in atoms]
    assert answers(program) == expected == ["a b f g"] * 2 + ["c f g"] * 2


def test_a_name_shown_under_two_conditions_holds_under_either():
    program = read("asp 1 0 0\n1 1 2 1 2 0 0\n4 1 x 1 1\n4 1 x 1 2\n0\n")
    program.shown[0] = program.name_atoms().by_signature("x/0")[()]
    program.shown_names = ["either", "second"]
    assert answers(program) == ["", "either", "either second", "either second"]


def test_forked_processes_share_the_grounder():
    names = read("p(1..300). q(1..200).").name_atoms()

    def look_up(signature, size):
        for _ in range(10):
            assert len(names.by_signature(signature)) == size

    fork = multiprocessing.get_context("fork").Process
    children = [fork(target=look_up, args=job) for job in [("p/1", 300), ("q/1", 200)]]
    for child in children:
        child.start()
    look_up("q/1", 200)
    for child in children:
        child.join()
    assert [child.exitcode for child in children] == [0, 0]


def test_a_released_program_never_names_the_atoms_of_the_next():
    program = read("p(1).")
    program.release()
    read("p(2).", names=False)
    with pytest.raises(HwaspError, match="after the run has ended"):
        program.name_atoms().by_signature("p/1")


def test_a_name_may_begin_with_a_prime():
    program = load([Text("asp 1 0 0\n1 1 1 1 0 0\n4 5 'p(1) 1 1\n0\n")], names=True)
    assert program.name_atoms().by_signature("'p/1") == {(1,): 1}
