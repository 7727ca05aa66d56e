"""A result is reused if, and only if, nothing that decides it has changed."""

import gzip
import json
import shutil
import sys

import pytest

from hwasp.bench.suite import Overrides, Suite
from support.batches import SAT, SCRIPTED, Batch

SITE = "env/lib/python{}.{}/site-packages".format(*sys.version_info)
# A command, and files of which each leads to the next. The last is the one that is edited.
CHAINS = {
    "includes": ("cat", {"i.lp": '#include "d/a b.lp".', "d/a b.lp": '#include\n"c".', "d/c": ""}),
    "gzip": ("cat a.gz", {"a.gz": gzip.compress(b'#include "b.lp".'), "b.lp": ""}),
    "UTF-16": ("cat a.lp", {"a.lp": '#include "b.lp".'.encode("utf-16"), "b.lp": ""}),
    "CLINGOPATH": ("cat", {"i.lp": '#include "b.lp".', "asp/b.lp": ""}),
    "script": ("cat", {"i.lp": "#script (python)\nimport aid\n#end.", "aid.py": ""}),
    "shell": ("cat|x --heuristic=d/d.py;", {"d/d.py": "import os, aid as a", "d/aid.py": ""}),
    "pattern": ("cat rules/*.lp", {"rules/a.lp": ""}),
    "folder": ("x --data=tables", {"tables/deep/a": ""}),
    "suffix": ("cat ${1%.lp}.hints", {"i.hints": ""}),
    "package": ("x d/d.py", {"d/d.py": "from p.q import r", "d/p/__init__.py": "", "d/p/q.py": ""}),
    "path": ("x d/d.py", {"d/d.py": "path.append(up / 'lib')\nimport aid", "lib/aid.py": ""}),
    "data": ("x d.py", {"d.py": "open(f'{here}/weights.json')", "weights.json": ""}),
    "Perl": (
        "x d.pl",
        {"d.pl": 'use lib "$Bin/lib"; use A::B;', "lib/A/B.pm": "require c;", "lib/c.pm": ""},
    ),
    "C": ("x d.c", {"d.c": '#include "h/a.h"', "h/a.h": "#include <b.h>", "h/b.h": ""}),
    "wrapper": ("solver", {"bin/solver": 'exec "$(dirname "$0")/../real"', "real": ""}),
    "started": ("x d.py", {"d.py": "subprocess.run(['aid', '-x'])", "bin/aid": ""}),
    "module": ("{python} -m solver", {"solver/__main__.py": "", "solver/core.so": ""}),
    "launcher": (
        "solver",
        {
            "bin/solver": "#!ENV/bin/python\nfrom front.cli import main",
            f"{SITE}/front/__init__.py": "",
            f"{SITE}/front-1.dist-info/METADATA": "Name: front\nRequires-Dist: core>=1",
            f"{SITE}/core/__init__.py": "",
        },
    ),
}


def inputs(batch):
    return Suite(batch.suite, Overrides()).runs[0].inputs


def commanded(folder, command):
    suite = SCRIPTED.replace('"sh"', json.dumps(["sh", "-c", command, "sh"]))
    return Batch(folder, suite.replace("*.sh", "i.lp"))


@pytest.mark.parametrize(("command", "files"), CHAINS.values(), ids=CHAINS)
def test_an_input_is_found_however_it_is_reached(tmp_path, monkeypatch, command, files):
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=":")
    monkeypatch.setenv("CLINGOPATH", "asp")
    environment = {"env/pyvenv.cfg": f"home = {sys.base_prefix}/bin", "env/bin/activate": ""}
    for name, content in {"i.lp": "", "other.lp": "", **environment, **files}.items():
        (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        raw = content if isinstance(content, bytes) else content.encode()
        path.write_bytes(raw.replace(b"ENV", bytes(tmp_path / "env")))
        path.chmod(0o755)
    (tmp_path / "env/bin/python").symlink_to(sys.executable)
    batch = commanded(tmp_path, command.replace("${1%.lp}", "${{1%.lp}}"))
    before = inputs(batch)
    (tmp_path / "other.lp").write_text("edited")
    path.touch()
    assert inputs(batch) == before
    path.write_text("edited")
    assert inputs(batch) != before


def test_hwasp_with_its_grounder_and_what_it_ships_are_inputs(tmp_path):
    (tmp_path / "i.lp").touch()
    found = inputs(commanded(tmp_path, "{python} -m hwasp --heuristic pred.pl pup-e2.lp"))
    assert {"hwasp", "clingo", "perl", "strict.pm", "pred.pl", "pup-e2.lp"} <= found.keys()
    assert not {"matplotlib", "pred.py"} & found.keys()


def test_prose_names_no_program(tmp_path):
    (tmp_path / "i.lp").write_text("% env sort")
    (tmp_path / "d.py").write_text('"""sort them"""\nimport env\nprint("sort", "/")')
    assert not {"env", "sort"} & inputs(commanded(tmp_path, "x d.py")).keys()


def test_variables_and_the_libraries_of_a_program_are_inputs(tmp_path, monkeypatch):
    batch = Batch(
        tmp_path, SCRIPTED + 'checker = "test {limit}"\n[variables]\nlimit = "1"', a="$SEED"
    )
    before = inputs(batch)
    assert any(".so" in name for name in before)
    assert Suite(batch.suite, Overrides({"limit": "2"})).runs[0].inputs != before
    monkeypatch.setenv("SEED", "1")
    assert inputs(batch) != before


def test_only_the_runs_of_an_edited_file_are_repeated(tmp_path):
    batch = Batch(tmp_path, a="cat verdict", b=SAT)
    for verdict, due in [("SAT", 2), ("SAT", 0), ("UNSAT", 1), ("SAT", 0)]:
        (tmp_path / "verdict").write_text(verdict)
        assert f"{due} of 2 runs to do" in batch.run().stderr
        assert batch.statuses() == {"a": verdict, "b": "SAT"}
    (tmp_path / "verdict").write_text("UNKNOWN")
    report = batch.run("--report-only")
    assert (report.exit_code, "STALE: 1 results, for verdict" in report.stdout) == (3, True)


def test_a_suite_that_has_moved_keeps_its_results(tmp_path):
    (tmp_path / "here").mkdir()
    Batch(tmp_path / "here", a=SAT).run()
    assert Batch(shutil.move(tmp_path / "here", tmp_path / "there")).run("--dry-run").stdout == ""


def test_what_runs_write_is_no_input(tmp_path):
    script = f"echo $$ > ground.lp; cat ground.lp; echo $$ | tee -a calls.txt; {SAT}"
    batch = Batch(tmp_path, a=script, b=script)
    assert batch.run().exit_code == 0
    assert batch.run("--dry-run").stdout == ""


def test_a_program_that_is_edited_during_its_run_leaves_a_stale_result(tmp_path):
    (tmp_path / "driver.py").touch()
    batch = Batch(tmp_path, a=f"echo edit | tee -a driver.py; {SAT}")
    assert batch.run().exit_code == 3
    (tmp_path / "driver.py").write_text("")
    assert "a.sh" in batch.run("--dry-run").stdout


def test_equal_instances_that_include_different_files_are_both_run(tmp_path):
    for verdict in ("SAT", "UNSAT"):
        (tmp_path / verdict.lower()).mkdir()
        (tmp_path / verdict.lower() / "i.sh").write_text("cat $(dirname $0)/verdict")
        (tmp_path / verdict.lower() / "verdict").write_text(verdict)
    batch = Batch(tmp_path, SCRIPTED.replace("*.sh", "*/i.sh"))
    batch.run()
    assert batch.statuses() == {"sat/i": "SAT", "unsat/i": "UNSAT"}
