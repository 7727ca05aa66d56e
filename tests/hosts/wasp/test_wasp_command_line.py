"""Scripts that are named as on WASP's command line."""

from pathlib import Path

import pytest

import hwasp
from hwasp.api.request import WaspScripts
from hwasp.errors import DriverError, UsageError
from support.driving import answers_of, ground
from support.steered import steer, write

HIDING = "on(X) :- X = 1..2, not off(X). off(X) :- X = 1..2, not on(X). #show on/1."
ONE_TRUE = """
known, last = [], []
def addedVarName(variable, name): known.append(variable)
def checkAnswerSet(*values):
    last[:] = [values[variable] for variable in known]
    return sum(lit > 0 for lit in last) == 1
def getReasonsForCheckFailure(): return [0, *(-lit for lit in last), 0]
"""
FORBID = """
atomNames, sys_parameters = {}, []
def simplifyAtLevelZero(): return [-atomNames[name] for name in sys_parameters[1:]]
"""
EXCLUDE = """
atomNames, sys_parameters, cause = {}, [], []
def getLiterals(*settled): return [atomNames[name] for name in sys_parameters[1:]]
def onLiteralTrue(lit, level):
    cause[:] = [-lit]
    return [-other for other in getLiterals() if other != lit]
def getReason(): return cause
def onLiteralsUndefined(*literals): pass
"""
FIRST = """
import wasp
atomNames, sys_parameters = {}, []
def selectLiteral(): return wasp.choice(atomNames[sys_parameters[1]])
"""


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my scripts").mkdir()


def save(**scripts):
    for name, code in scripts.items():
        write(Path(), f"{name}.py", code)


def run(program, interpreter="python", **flags):
    return steer(WaspScripts(interpreter, **flags), program, models=0)


def answers(done):
    return sorted(map(sorted, done.answers))


@pytest.mark.parametrize("form", [str, ground])
def test_a_script_hears_only_of_what_is_shown(form):
    save(one_true=ONE_TRUE)
    done = run(form(HIDING), plugins="one_true")
    assert (answers(done), done.warnings) == ([["on(1)"], ["on(2)"]], [])


def test_shown_terms_have_names():
    save(forbid=FORBID)
    program = '{ p(1..4) }. #show. #show t(X) : p(X), X < 3. #show 7 : p(3). #show "s" : not p(4).'
    assert answers(run(program, plugins='forbid t(1) 7 "s"')) == [[], ["t(2)"]]


def test_a_check_hears_only_of_what_is_shown_however_it_is_loaded():
    save(one_true=ONE_TRUE)
    for role in ({"heuristic": "one_true.py"}, {"constraints": ["one_true.py"]}):
        found = hwasp.solve(text=HIDING, models=0, **role)
        assert sorted(answer.atoms for answer in found) == [("on(1)",), ("on(2)",)]


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        ("addWeakConstraints", "scripts cannot add weak constraints"),
        ("onNewUpperBound", "cannot be told of bounds"),
        ("onLiteralTrue", "needs getLiterals"),
        ("getReasonsForCheckFailure", "has no checkAnswerSet"),
    ],
)
def test_a_function_whose_absence_would_change_the_result_is_refused(function, cause):
    save(plugin=f"{FORBID}def {function}(): pass")
    with pytest.raises(DriverError, match=f"plugin.py:4: in {function}: .*{cause}"):
        run("{ a }. :~ a. [1]", plugins="plugin")


def test_a_heuristic_and_several_plugins_work_together():
    save(left=EXCLUDE, right=EXCLUDE, forbid=FORBID, first=FIRST)
    plugins = "left a b,right b c d,forbid e"
    done = run("{ a; b; c; d; e }.", heuristic="first d", plugins=plugins)
    assert done.decisions[0] == "d"
    assert answers(done) == answers_of("{ a; b; c; d }. :- a, b. :- 2 { b; c; d }.")


def test_each_plugin_checks_each_answer():
    save(odd=ONE_TRUE.replace("== 1", "% 2"), few=ONE_TRUE.replace("== 1", "< 3"))
    assert answers(run("{ a; b; c }.", plugins="odd,few")) == [["a"], ["b"], ["c"]]


def test_scripts_share_helpers_and_import_each_other(capfd):
    save(
        shared="seen = []",
        one="import shared, two\nshared.seen.append(1)\ndef onStartingSolver(): print(two.words)",
        two="import shared\nwords = sys_parameters = []\n"
        "def onStartingSolver(): print(shared.seen)",
    )
    for _ in range(2):
        run("a.", plugins="one,two x")
        assert capfd.readouterr().err.splitlines() == ["['two.py', 'x']", "[1]"]


def test_the_working_folder_comes_before_the_directory():
    write(Path("my scripts"), "forbid.py", FORBID)
    assert answers(run("{ a }.", directory="my scripts", plugins="forbid a")) == [[]]
    save(forbid=FORBID.replace("-atomNames", "atomNames"))
    assert answers(run("{ a }.", directory="my scripts", plugins="forbid a")) == [["a"]]


@pytest.mark.parametrize("name", ["ban", "ban.pl"])
def test_perl_scripts(name, capfd):
    code = """sub setScriptDirectory { print "@_\\n" }
        sub addedVarName { push @banned, -$_[0] if $_[1] eq 't' }
        sub simplifyAtLevelZero { @banned }"""
    write(Path("my scripts"), "ban.pl", code)
    write(Path(), "pick.pl", "sub selectLiteral { (0, 2, 0) }")
    program = "{ a; b }. #show b/0. #show t : a."
    done = run(program, "perl", directory="my scripts", plugins=name, heuristic="pick")
    assert answers(done) == [[], ["b"]]
    assert capfd.readouterr().err == "0 my scripts\n"


def test_what_is_not_called_is_warned_of_by_name():
    save(plugin=FORBID + "def selectLiteral(): 1 / 0\ndef onNewUpperBound(): 1 / 0")
    assert run("{ a }.", plugins="plugin").warnings == [
        "plugin.py:5: onNewUpperBound is never called",
        "plugin.py:4: selectLiteral is never called in a plugin; use --heuristic-scriptname",
    ]


def test_an_interpreter_alone_changes_nothing():
    assert len(list(hwasp.solve(text="{ a }.", heuristic=WaspScripts("perl"), models=0))) == 2


@pytest.mark.parametrize(
    ("flags", "error", "message"),
    [
        (WaspScripts("ruby"), UsageError, "must be python or perl"),
        (WaspScripts(plugins="forbid"), UsageError, "--plugins-files needs --interpreter"),
        (WaspScripts("python", plugins="forbid,"), UsageError, "lacks the name of a script"),
        (WaspScripts("perl", heuristic="a b"), UsageError, "only Python scripts take any"),
        (WaspScripts("python", "d", "x"), DriverError, "x.py: no such script in .* or in d"),
        (WaspScripts("python", heuristic="forbid"), DriverError, "needs selectLiteral"),
        (WaspScripts("python", plugins="forbid z"), DriverError, "forbid.py:3: .*KeyError"),
    ],
)
def test_mistakes_are_named(flags, error, message):
    save(forbid=FORBID)
    with pytest.raises(error, match=message):
        hwasp.solve(text="a.", heuristic=flags).finish()
