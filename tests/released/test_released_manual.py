"""The examples of the released manual, with its Python, Perl, C, C++, ASP and WASP drivers."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

import hwasp
from hwasp.driving.c import include_folder
from support import manual
from support.batches import Batch

HERE = Path(__file__).parent


def page(name):
    return (HERE / "manual" / f"{name}.txt").read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page(name))


@pytest.fixture(autouse=True)
def users_folder(tmp_path, monkeypatch):
    manual.enter_users_folder(tmp_path, monkeypatch)


@pytest.mark.parametrize("name", ["drivers", "driver-languages"])
def test_drivers(name, capsys):
    # A located error keeps its text, but starts its line with the place, as clingo's do.
    manual.check_sessions(page(name).replace("*** ERROR: (hwasp): ", ""), capsys)


def test_the_driver_of_the_readme():
    Path("in_order.py").write_text(*blocks("readme", "python"))
    run = hwasp.solve(text="1 { put(a,1..3) } 1.", heuristic="in_order.py")
    assert run.finish().last.atoms == ("put(a,1)",)


def test_the_python_api(capsys):
    for code in blocks("python-api", "python"):
        exec(code, {"__name__": "example"})
    assert capsys.readouterr().out == "".join(blocks("python-api", "text")) != ""


def test_the_command_line():
    (commands,) = blocks("command-line", "sh")
    assert [manual.run(command)[0] for command in commands.splitlines()] == [0, 30, 30, 20]


def test_the_shipped_drivers():
    manual.check_shipped_drivers(manual.COMMAND.findall(page("heuristics")))


def test_tracing():
    manual.check_tracing(page("tracing"))


def test_the_suites(tmp_path):
    Path("pigeons").mkdir()
    Path("pigeons/few.lp").write_text("pigeon(1..3). hole(1..2).")
    batch = Batch(tmp_path, "".join(blocks("benchmarking", "toml")))
    assert "piped on pigeons few.lp" in batch.run("--dry-run").stdout
    assert batch.run("--solver=driven").exit_code == 0
    assert batch.statuses() == {"few.lp": "UNSAT"}


@pytest.mark.parametrize(
    ("source", "headers", "dishes"),
    [
        ("greedy.c", HERE / "headers", ["cake", "salad", "soup"]),
        ("dearest.cpp", HERE / "headers", ["soup", "steak"]),
        ("greedy.c", include_folder(), ["cake", "salad", "soup"]),
    ],
    ids=["C", "C++", "include_folder"],
)
def test_a_library_built_with_the_headers(source, headers, dishes):
    manual.write_files(page("driver-languages"))
    is_c = source.endswith(".c")
    compiler = os.environ.get("CC", "cc") if is_c else os.environ.get("CXX", "c++") + " -std=c++17"
    flags = ["-shared", "-fPIC", f"-I{headers}", "-o", "driver.so"]
    subprocess.run([*shlex.split(compiler), *flags, source], check=True)
    run = hwasp.solve("lunch.lp", heuristic="driver.so").finish()
    assert sorted(run.last.atoms) == [f"buy({dish})" for dish in dishes]
    assert run.statistics()["driver"]["choices"] > 0
