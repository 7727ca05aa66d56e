import re
from pathlib import Path

import pytest

import hwasp
from hwasp.flags.arguments import parse
from hwasp.flags.table import FLAGS
from support.command import run_inside


@pytest.mark.parametrize(
    ("line", "name", "value"),
    [
        ("-q 1", "quiet", (2, 2)),
        ("-q 1", "models", 1),
        ("-q1", "quiet", (1, 1)),
        ("--quiet=1,2,0", "quiet", (1, 2)),
        ("--stats 2", "stats", 1),
        ("--project show", "files", ["show"]),
        ("-- -q", "files", ["-q"]),
        ("- a.lp", "files", ["-", "a.lp"]),
        ("-f a.lp b.lp --file=c.lp", "files", ["a.lp", "b.lp", "c.lp"]),
        ("-n -1", "models", None),
        ("--seed=-1", "seed", 2**32 - 1),
        ("--para 3", "parallel-mode", 3),
        ("--heu a.py --heuristic=b.pl", "heuristic", ("a.py", "b.pl")),
        ("--param a=b=c", "param", (("a", "b=c"),)),
        ("--opt-mode=ENUM,-3,4", "opt-mode", ("enum", (-3, 4))),
        ("--opt-strategy=usc,k,4", "opt-strategy", "usc"),
        ("--opt-strategy=5", "opt-strategy", "usc"),
        ("--solve-limit=5,umax", "solve-limit", (5, None)),
        ("--solve-limit=0", "solve-limit", (0, None)),
        ("--sat-prepro=0", "sat-prepro", False),
        ("--memory-limit=100", "memory-limit", 100 << 20),
        ("--memory-limit=1.5GB", "memory-limit", 3 << 29),
        ("--time-limit=0.5", "time-limit", 0.5),
        ("--heuristic-so x", "heuristic-solver", "x"),
        ("--heuristic-sc x", "heuristic-scriptname", "x"),
        ("--inte all --no-r --no-s --no-l --restarts= a.lp", "files", ["a.lp"]),
        ("--no-sat-p", "sat-prepro", False),
        ("--project --no-project", "project", "no"),
        ("--rand-freq=1 --no-rand-freq", "rand-freq", 0),
        ("--sign-def=POS", "sign-def", "pos"),
        ("-e DOMREC", "enum-mode", "domRec"),
        ("--time-limit=umax", "time-limit", None),
        ("--models= 0x10", "models", 16),
        ("--number=010", "models", 10),
        ("+3", "models", 3),
        ("--quiet=[1,umax]", "quiet", (1, 2)),
        ("--opt-stop=0", "opt-stop", (0,)),
        ("-vq", "version", True),
        ("--trans-ext all --lookahead a.lp", "files", ["a.lp"]),
    ],
)
def test_spellings(line, name, value):
    assert parse(line.split())[name.replace("-", "_")] == value


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--modles=0", "did you mean --models?"),
        ("-x", "unknown option -x"),
        ("--opt=usc", "ambiguous"),
        ("-n", "--models needs a value"),
        ("-n x", "--models"),
        ("-n 1 2", "twice"),
        ("--verify=yes", "--verify"),
        ("--outf=4", "one of 0, 1, 2, 3"),
        ("-qx", "--quiet"),
        ("--no-project=show", "does not take a value"),
        ("--no-models", "unknown option --no-models"),
        ("-c n", "NAME=VALUE"),
        ("-t0", "--parallel-mode=0: expected a whole number from 1 to 64"),
        ("-Wnothing", "atom-undefined"),
        ("--time-limit=nan", "seconds"),
        ("--out-atomf=x", "%s"),
        ("--opt-mode=opt,9999999999999999999", "64 bits"),
        ("--param a=1", "no driver to take the parameter a"),
        ("--heuristic-solver=clingo", "no driver for it"),
        ("-t2 --trace=t.jsonl", "cannot follow a race"),
        ("--supp-models", "--supp-models is not supported"),
        ("--pre", "--pre is not supported"),
        ("--reify-sccs", "it goes with --text"),
        ("--text --ground-to=g", "goes with none of gringo's formats"),
    ],
)
def test_bad_usage_is_named(line, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, out, err = run_inside(*line.split())
    assert (code, out) == (2, "")
    assert message in err


def test_tuning_flags_get_one_note(tmp_path):
    (tmp_path / "a.lp").write_text("a.")
    flags = ["--config=jumpy", "-r", "no", "--heuristic=Berkmin", "--fast-exit"]
    code, _, err = run_inside(tmp_path / "a.lp", "0", *flags)
    notes = [line for line in err.splitlines() if "clasp" in line]
    assert code == 30
    assert len(notes) == 1
    assert notes[0].endswith("--configuration, --restarts, --heuristic=Berkmin")


@pytest.mark.parametrize(
    ("flag", "warning"),
    [
        ("--sign-fix", "--sign-fix is ignored, so another answer may come first"),
        ("--heuristic=None", "--heuristic=None is ignored, so another answer may come first"),
    ],
)
def test_what_may_change_the_order_is_warned_of(flag, warning, tmp_path):
    (tmp_path / "a.lp").write_text("a.")
    code, _, err = run_inside(tmp_path / "a.lp", "0", flag)
    assert code == 30
    assert f"*** Warn : (hwasp): {warning}" in err
    assert "only tunes" not in err


def test_commas_join_files_unless_a_file_has_that_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("c,d").touch()
    assert parse(["a,b", "c,d", "-f", "e,-"])["files"] == ["a", "b", "c,d", "e", "-"]


def test_our_flags_take_no_prefix_from_those_of_clingo():
    settings = parse(["--cons", "a=1", "--verif", "--constr=x"])
    assert (settings["const"], settings["verify"]) == ((("a", "1"),), True)
    assert settings["constraint"] == ("x",)


def test_help_fits_two_screens():
    code, out, _ = run_inside("-h")
    assert code == 0
    assert len(out.splitlines()) <= 80
    assert max(map(len, out.splitlines())) <= 100
    assert all(flag.long_name in out for flag in FLAGS if not flag.hidden)


def test_the_manual_lists_every_flag():
    pages = (Path(__file__).parents[2] / f"docs/{p}.md" for p in ("command-line", "migrating"))
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert {flag.long_name for flag in FLAGS} <= set(re.findall(r"--[a-z-]+", manual))


def test_version_tells_how_the_core_runs():
    from hwasp.core import solver

    out = run_inside("--version").out
    assert out.startswith(f"hwasp version {hwasp.__version__}\n")
    assert f"Core: {'interpreted' if solver.__file__.endswith('.py') else 'compiled'}" in out


def test_list_describes_the_shipped_files():
    out = run_inside("--list").out
    assert re.search(r"pigeonhole\.py +Guess at once", out)
    assert re.search(r"pup-e1\.lp +The Partner Units", out)


@pytest.mark.parametrize(
    "flag",
    """--dom-mod=9 --sign-def=up --rand-freq=nan --opt-strategy=bb,x --stats=1,x --project=show,x
    --sat-prepro=2,x --heuristic=Vsids,x --restarts=x --opt-heuristic=x --fast-exit=x --help=x
    --rewrite-minimize --configuration=my.cfg""".split(),
)
def test_no_bad_value_is_passed_over_nor_a_flag_that_changes_the_answers(flag):
    code, out, err = run_inside("a.lp", flag)
    assert (code, out) == (2, "") and flag in err
