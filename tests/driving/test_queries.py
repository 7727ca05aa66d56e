import pytest

from hwasp import Choice, Driver, DriverError
from hwasp.reasoning.options import Techniques
from support.driving import Named, drive


def test_atoms_by_predicate_include_facts_hidden_atoms_and_equivalent_ones():
    class Looking(Driver):
        def on_atoms(self, atoms):
            self.atoms, self.p, self.q = atoms, atoms["p/2"], atoms["-q/1"]
            self.same = atoms["same/1"]

        def get_choice(self, assignment):
            assert all(map(assignment.is_true, self.p.values()))
            return self.same[2,]

    driver = Looking()
    source = 'p(2,z). p(-1,f(x,"y")). { -q(1..2) }. same(X) :- -q(X). #show -q/1.'
    assert "-q(2)" in drive(source, driver, grounded=False).answers[0]
    assert list(driver.p) == [(2, "z"), (-1, 'f(x,"y")')]
    literals = [*driver.p.values(), *driver.q.values(), *driver.same.values()]
    assert len(set(literals)) == 6 and min(literals) > 0
    assert driver.atoms.name(driver.p[2, "z"]) == "p(2,z)"
    assert driver.atoms.name(-driver.q[1,]) == "not -q(1)"
    assert driver.atoms.name(10**6) is None
    assert "p/2" in driver.atoms and driver.atoms.get("p/3") is None


def test_the_queries_of_an_assignment():
    class Asking(Named):
        def get_choice(self, view):
            a, b, c, d, fact = (self[name] for name in ("a", "b", "c", "d", "fact"))
            assert (view.level, view.conflicts, view.backjumps) == (0, 0, 0)
            yield Choice([b, -c])
            assert view.level == 2
            assert [view.level_of(lit) for lit in (fact, -b, c, a)] == [0, 1, 2, None]
            assert [view.is_true(b), view.is_false(b), view.is_free(b)] == [True, False, False]
            assert [view.is_true(c), view.is_false(c), view.is_free(-a)] == [False, True, True]
            table = {"c": c, "a": a, "b": b, "d": d, "fact": fact}
            for literals in (list(table.values()), tuple(table.values()), table.values()):
                assert (view.first_true(literals), view.true(literals)) == (b, [b, fact])
                assert (view.first_free(literals), view.free(literals)) == (a, [a, d])
                assert (view.first_false(literals), view.false(literals)) == (c, [c])
            assert (view.count_true(iter([a, b, -c])), view.count_free({a, b})) == (2, 1)
            assert (view.first_true_key(table), view.true_keys(table)) == ("b", ["b", "fact"])
            assert (view.first_free_key(table), view.free_keys(table)) == ("a", ["a", "d"])
            assert view.first_free([b, c]) is view.first_true_key({"a": a}) is None
            self.log.append("done")

    driver = Asking()
    drive("{ a; b; c; d }. fact.", driver)
    assert driver.log == ["done"]


def test_an_integer_of_another_library_is_a_literal():
    class Foreign:
        def __init__(self, number):
            self.number = number

        def __index__(self):
            return self.number

    class Choosing(Named):
        def get_choice(self, view):
            return Choice(view.first_free([Foreign(self["a"])]))

    assert drive("{ a }.", Choosing()).answers == [["a"]]


class Late(Driver):
    """Looks `mid` up only after simplification."""

    SOURCE = "{ a; b; c }. mid :- a, b. :- mid, c."

    def on_atoms(self, atoms):
        self.atoms = atoms
        atoms["a/0"], atoms["b/0"], atoms["c/0"]

    def get_choice(self, assignment):
        return self.atoms["mid/0"][()]


class Needing(Late):
    needs = ("mid/0",)


class Listing(Late):
    def get_atoms_to_be_frozen(self, atoms):
        return [-lit for lit in range(1, 9) if atoms.name(lit) == "mid"]


def test_only_frozen_atoms_are_sure_to_survive_simplification():
    thorough = Techniques(sat_prepro=True)
    with pytest.raises(DriverError, match="in get_choice: mid was eliminated"):
        drive(Late.SOURCE, Late(), techniques=thorough)
    for driver in (Needing(), Listing()):
        assert drive(Late.SOURCE, driver, techniques=thorough).answers == [["a", "b", "mid"]]


@pytest.mark.parametrize(("needed", "nearest"), [("pigeons/1", "pigeon/1"), ("hole/2", "hole/1")])
@pytest.mark.parametrize("grounded", [False, True])
def test_a_missing_predicate_is_named_with_its_nearest_match(needed, nearest, grounded):
    driver = Driver()
    driver.needs = (needed,)
    with pytest.raises(
        DriverError, match=f"no predicate {needed}.*did you mean {nearest}"
    ) as error:
        drive("pigeon(1). hole(1). pole(1,2).", driver, grounded=grounded)
    assert ("only the atoms that are shown" in str(error.value)) == grounded
