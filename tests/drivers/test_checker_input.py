"""How the checkers read instances and outputs."""

import gzip
import io
import sys

import pytest

from support.shipped import Checker

checker = Checker("pup")
INSTANCE = 'comUnit(1..2). % un\nmaxElements(1). maxPU(0).\nzone2sensor("é; (",s(1,-2)).\n'
OUTPUT = 'Answer: 1\nunit2zone(1,"é; (") 7 -p(1) unit2sensor(1,s(1,-2)) unit2zone(1,2,3)\n'


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    def run(instance, output=OUTPUT):
        if instance is not None:
            (tmp_path / "i.lp").write_bytes(instance)
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr("signal.signal", lambda *_: None)
        monkeypatch.setattr(sys, "argv", ["pup.py", "i.lp"])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(output.encode()), "ascii"))
        try:
            checker.checking.main(checker.check_answer)
        except SystemExit as ending:
            return ending.code, capsys.readouterr().err.strip()
        return 0, ""

    return run


@pytest.mark.parametrize(
    "instance",
    [
        *(INSTANCE.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        INSTANCE.replace("\n", "\r").encode(),
        gzip.compress(INSTANCE.encode(), mtime=0),
        f"{INSTANCE} :- comUnit(3). big(U) :- comUnit(U). :~ maxPU(9). [1] #show maxPU/1.".encode(),
    ],
    ids=["utf-8", "marked", "utf-16", "cp1252", "cr", "gzip", "with rules"],
)
def test_an_instance_is_read_however_it_was_saved(command, instance):
    assert command(instance) == (0, "")
    assert command(instance, "Answer: 1\n\n") == (1, 'zone "é; (" is on no unit')


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("1..2", "1..n", "i.lp:1: comUnit/1 must be given as plain facts"),
        ("maxPU(0)", "maxPU(0) :- comUnit(1)", "i.lp:2: maxPU/1 must be given as plain facts"),
        ("s(1,-2)", "s(1-2)", "i.lp:3: zone2sensor/2 must be given as plain facts"),
        ("-2)).", "", "i.lp:3: the last statement has no full stop"),
        ("% un", '#include "more.lp".', "i.lp:1: #include is not followed; join the files"),
        ("maxPU(0)", "maxPU(k)", "i.lp: maxPU needs a number, not k"),
        ("maxPU(0).", "", "i.lp: the instance needs exactly one maxPU fact"),
        (INSTANCE, "", "i.lp: the instance has no facts"),
    ],
)
def test_an_unreadable_instance_is_not_taken_for_a_wrong_answer(command, old, new, reason):
    assert command(INSTANCE.replace(old, new).encode()) == (2, reason)


@pytest.mark.parametrize("separator", [",", ". ", "."])
def test_any_separator_may_part_the_atoms(command, separator):
    atoms = 'unit2zone(1,"é; (")', "-unit2zone(2,3)", "unit2sensor(1,s(1,-2))"
    assert command(INSTANCE.encode(), f"Answer: 1\n{separator.join(atoms)}\n") == (0, "")


def test_a_missing_instance_is_not_taken_for_a_wrong_answer(command):
    assert command(None) == (2, "i.lp: No such file or directory")
