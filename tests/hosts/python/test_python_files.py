import enum
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Literal

import pytest

from hwasp import Driver, DriverError, UsageError, shipped
from hwasp.hosts.loading import load_driver
from hwasp.hosts.parameters import Parameters, convert_parameters
from support.command import run_inside
from support.driving import drive, ground
from support.steered import steer, write

HEADER = "from hwasp import *\nclass D(Driver):\n"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("def get_choice(self, a):\n  1 / 0", "4: in get_choice: ZeroDivisionError"),
        ("def get_choice(self, a):\n  a.is_true(0)", "4: in get_choice: unknown literal 0"),
        ("def get_choice(self, a):\n  a.free([1.5])", "4: in get_choice: 1.5 is not a literal"),
        ("def get_choice(self, a):\n  return 'a'", "3: in get_choice: 'a' is not a response"),
        ("def get_choice(self, a):\n  return True", "3: in get_choice: True is not a response"),
        ("def get_choice(self, a):\n  return 99", "3: in get_choice: unknown literal 99"),
        ("def get_choice(self, a):\n  yield 1\n  yield -2**70", "5: in get_choice: unknown lit"),
        ("def get_choice(self, a):\n  return Choice(None)", "4: in get_choice: TypeError"),
        ("def get_choice(self):\n  pass", "3: in get_choice: TypeError: D.get_choice() takes 1"),
        ("def on_atoms(self, atoms):\n  atoms['q/0']", "4: in on_atoms: the program has no"),
        ("def on_answer(self, a):\n  exit(0)", "4: in on_answer: the driver called exit(0)"),
        ("def on_search(self, f):\n  yield 1", "3: in on_search: an event cannot yield"),
        ("def get_atoms_to_be_frozen(self, a):\n  return [99]", "3: in get_atoms_to_be_frozen: un"),
        ("def on_answer(s, a): return AddClause([])", "3: in on_answer: an event cannot respond"),
        ("def checkAnswer(s, a): pass", "3: checkAnswer is never called; did you mean check_"),
        ("def __init__(self):\n  raise ValueError('no')", "4: in __init__: ValueError: no"),
        ("def on_search(self, f):\n  self.on_search(f)", "4: in on_search: RecursionError"),
        ("pass\n needs = ('q/0',)", "4: in needs: the program has no predicate q/0"),
        ("def get_choice(self, a)\n  pass", "3: in <module>: SyntaxError"),
        ("@property\n def needs(self):\n  1 / 0", "5: in loading: ZeroDivisionError"),
        ("import no_such_module", "3: in <module>: ModuleNotFoundError"),
    ],
)
def test_a_fault_names_file_line_and_method_and_nothing_of_ours(tmp_path, body, message):
    path = write(tmp_path, "driver.py", f"{HEADER} {body}\n")
    with pytest.raises(DriverError) as error:
        drive("{ a; b }.", path)
    assert str(error.value).startswith(f"{path}:{message}")
    assert set(re.findall(r"\S+\.py\b", str(error.value))) == {str(path)}


def test_the_command_ends_with_70_and_follows_the_fault_into_helpers(tmp_path):
    write(tmp_path, "helper.py", "def fail():\n  raise KeyError(7)\n")
    path = write(
        tmp_path, "driver.py", f"import helper\n{HEADER} def on_atoms(s, a):\n  helper.fail()"
    )
    done = run_inside("--heuristic", path, write(tmp_path, "a.lp", "a."))
    assert done.code == 70
    assert f"{path}:5: in on_atoms: KeyError: 7" in done.err
    assert "helper.py:2: in fail\n    raise KeyError(7)" in done.err


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("two.py", HEADER + " pass\nclass E(Driver): pass", "but found D and E"),
        ("none.py", "import hwasp", "subclass of hwasp.Driver"),
        ("driver.txt", "", "file name ends in"),
    ],
)
def test_a_file_that_is_not_one_driver(tmp_path, name, text, message):
    with pytest.raises(DriverError, match=message):
        load_driver(write(tmp_path, name, text), {})


def test_prints_go_to_standard_error(tmp_path, capsys):
    body = " print(1)\n def __init__(s): print(2)\n def get_choice(s, a): print(3)"
    stdout = sys.stdout
    drive("{a}.", write(tmp_path, "driver.py", HEADER + body))
    assert capsys.readouterr() == ("", "1\n2\n3\n")
    assert sys.stdout is stdout


def test_runs_in_two_threads_leave_standard_output_as_it_was():
    """The first to enter a driver is the first to leave it."""
    first_is_inside, second_is_inside = threading.Event(), threading.Event()

    class First(Driver):
        def on_search(self, formula):
            first_is_inside.set()
            second_is_inside.wait(10)

    class Second(Driver):
        def on_search(self, formula):
            second_is_inside.set()
            first.join(10)

    stdout, first = sys.stdout, threading.Thread(target=drive, args=("{a}.", First))
    first.start()
    assert first_is_inside.wait(10)
    drive("{a}.", Second)
    assert sys.stdout is stdout


def test_a_generator_cannot_take_the_result_with_it(tmp_path):
    body = " def get_choice(s, a):\n  try: yield 1\n  finally: raise SystemExit"
    assert drive("{a}.", write(tmp_path, "driver.py", HEADER + body)).answers == [["a"]]


def test_a_misspelt_heuristic_gets_a_warning(tmp_path):
    path = write(tmp_path, "driver.py", f"{HEADER} def GetChoice(s, a): pass")
    assert ":3: GetChoice is never called; did you mean get_" in drive("{a}.", path).warnings[0]


def test_other_threads_keep_standard_output_while_a_driver_runs(capsys):
    class Waiting(Driver):
        def on_search(self, formula):
            other = threading.Thread(target=print, args=("service",))
            other.start()
            other.join()
            print("driver")

    drive("{a}.", Waiting)
    assert capsys.readouterr() == ("service\n", "driver\n")


def test_drivers_in_threads_each_import_their_own_helpers(tmp_path):
    body = " def on_atoms(s, a):\n  import late\n  s.lit = a[late.ATOM][()]\n"
    body += " def get_choice(s, a): return s.lit if wish.NAME == NAME else 0\n"
    for name in "abcd":
        (folder := tmp_path / name).mkdir()
        write(folder, "wish.py", f"import time; time.sleep(0.001); NAME = '{name}'")
        write(folder, "late.py", "from wish import NAME; ATOM = NAME + '/0'")
        write(folder, "driver.py", f"import wish\nNAME = '{name}'\n{HEADER}{body}")
    names, path = "abcd" * 10, sys.path[:]
    program = ground("{ a; b; c; d }.")
    with ThreadPoolExecutor(4) as pool:
        runs = pool.map(lambda name: steer(tmp_path / name / "driver.py", program), names)
        assert [run.decisions[0] for run in runs] == list(names)
    assert sys.path == path


@pytest.mark.parametrize("helper", ["wish.py", "wish/__init__.py"])
def test_each_driver_imports_the_helpers_beside_it(tmp_path, helper):
    for name in "ab":
        folder = tmp_path / name
        (folder / helper).parent.mkdir(parents=True)
        write(folder, helper, f"ATOM = '{name}/0'")
        body = " def on_atoms(s, a): s.lit = a[wish.ATOM][()]\n def get_choice(s, a): return s.lit"
        path = write(folder, "driver.py", f"import wish\n{HEADER}{body}")
        assert drive("{ a; b }.", path).answers == [[name]]
        assert str(folder) not in sys.path


def test_a_copy_of_a_shipped_driver_finds_its_helpers(tmp_path):
    copy = write(tmp_path, "driver.py", shipped.find("pred.py").read_text())
    source = "zone2sensor(1,1). 1 { unit2zone(1..2,1) } 1. 1 { unit2sensor(1..2,1) } 1."
    assert drive(source, copy).story["choices"] == 2


class Colour(enum.Enum):
    RED = 1


class Tunable(Driver):
    def __init__(
        self,
        size: int,
        rate: "float" = 1,
        firm: bool = False,
        limit: int | None = 3,
        mode: Literal["fast", 2] = "fast",
        colour: Colour = Colour.RED,
        units: tuple[int, ...] = (),
        file: Path = Path(),
        max_depth=1,
        label=None,
    ):
        pass


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("size", "-3", -3),
        ("rate", "2", 2.0),
        ("firm", "False", False),
        ("firm", "yes", True),
        ("limit", "none", None),
        ("limit", "4", 4),
        ("mode", "2", 2),
        ("colour", "red", Colour.RED),
        ("units", "1, 2", (1, 2)),
        ("file", "a/b", Path("a/b")),
        ("max-depth", "5", 5),
        ("label", "5", "5"),
    ],
)
def test_parameters_are_converted_by_their_annotations(key, text, value):
    given = Parameters({"size": "1", key: text})
    converted = convert_parameters(Tunable, given, "d")[key.replace("-", "_")]
    assert (converted, type(converted)) == (value, type(value))


@pytest.mark.parametrize(
    ("owner", "params", "message"),
    [
        (Tunable, {}, "needs --param size=VALUE"),
        (Tunable, {"size": "big"}, "size=big: Tunable expects an integer"),
        (Tunable, {"size": "1", "firm": "maybe"}, "expects true or false"),
        (Tunable, {"size": "1", "mode": "slow"}, "expects one of fast, 2"),
        (Tunable, {"sise": "1"}, "no parameter sise; did you mean size"),
        (Driver, {"size": "1"}, "no parameter size; it takes none"),
    ],
)
def test_bad_parameters(owner, params, message):
    with pytest.raises(UsageError, match=message):
        load_driver(owner, params)
