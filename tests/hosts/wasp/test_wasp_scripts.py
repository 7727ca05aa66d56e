"""Scripts for WASP, in the interface of the paper's time and in today's."""

import json

import pytest

from hwasp.errors import DriverError
from hwasp.reasoning.options import Techniques
from support.driving import pigeons
from support.steered import steer, write

FREE = "{ a; b; c; d }."  # variables 2 to 5
CLASH = "{ a; b; c; d }. :- a, b, d. :- a, b, not d."
PIGEONS = pigeons(5, 4)


@pytest.fixture(params=["py", "pl"])
def replay(request, tmp_path, capfd):
    """Runs a script whose functions log their calls, and give the listed results in turn."""

    def function(name, results):
        if request.param == "py":
            return (
                f"def {name}(*given, results={results}):\n"
                f"    print(json.dumps(['{name}', *given]))\n"
                "    return results.pop(0) if results else None\n"
            )
        return (
            f"my @{name} = @{{{results}}};\n"
            f'sub {name}() {{ print \'["{name}"\', map({{ /^-?\\d/ ? ",$_" : qq(,"$_") }} @_),'
            f' "]\\n"; @{{ shift @{name} or [] }} }}\n'
        )

    def run(program, *listeners, options=None, **results):
        functions = {name: [] for name in listeners} | results
        head = "import json\n" if request.param == "py" else ""
        code = head + "".join(function(*item) for item in functions.items())
        done = steer(write(tmp_path, f"script.{request.param}", code), program, **options or {})
        return done, list(map(json.loads, capfd.readouterr().err.splitlines()))

    return run


@pytest.fixture
def python(tmp_path):
    return lambda code, program=FREE, **options: steer(
        write(tmp_path, "script.py", code), program, **options
    )


def calls(log, name):
    return [arguments for called, *arguments in log if called == name]


def test_the_stages_come_in_order(replay):
    stages = ["onStartingParsing", "onFinishedParsing", "onStartingSimplifications"]
    stages += ["onFinishedSimplifications", "onStartingSolver", "onAnswerSet"]
    _, log = replay("{ p(1) }. q.", "addedVarName", *stages, choiceVars=[[3]])
    assert log == [
        ["onStartingParsing"],
        ["addedVarName", 2, "q"],
        ["addedVarName", 3, "p(1)"],
        ["onFinishedParsing"],
        ["onStartingSimplifications"],
        ["onFinishedSimplifications"],
        ["onStartingSolver", 3, 0],
        ["choiceVars"],
        ["onAnswerSet", -1, 2, 3],
    ]


def test_the_variables_of_dimacs_keep_their_order(replay):
    run, log = replay("p cnf 3 2\n1 2 0\n-1 3 0\n", "addedVarName", choiceVars=[[-4]])
    assert [(number, int(name)) for number, name in calls(log, "addedVarName")] == [
        (2, 1),
        (3, 2),
        (4, 3),
    ]
    assert run.decisions == ["not 3"]


def test_a_list_of_choices_is_made_in_order(replay):
    run, _ = replay(FREE, "ignorePolarity", choiceVars=[[4, -2, 2, 5], [3]])
    assert run.decisions == ["c", "not a", "d", "b"]


def test_coded_lists_restart_unroll_and_fall_back(replay):
    plan = [[2, 3], [1, 0], [4, 5], [5, 3, 0], [2, 2, 0], [0, 2, 0]]
    run, log = replay(FREE, "onRestart", "partialInterpretation", choiceVars=plan)
    assert run.decisions[:4] == ["a", "b", "c", "d"]
    assert calls(log, "choiceVars")[:5] == [[-1], [-1, 2, 3], [-1], [-1, 4, 5], [-1, 4]]
    assert len(calls(log, "choiceVars")[5]) == 4
    assert calls(log, "onRestart") == [[]]


def test_a_script_can_declare_incoherence(replay):
    assert replay(FREE, choiceVars=[[4, 0]])[0].status == "UNSATISFIABLE"


@pytest.mark.parametrize("scores", [[20, 4, 10, 2, 30, 5], [4, 20, 2, 10, 5, 30]])
def test_the_fallback_is_initialised(replay, scores):
    signs = [[4, -5, 2, 3]]
    run, _ = replay(FREE, choiceVars=[[0, 2, 0]], initFallback=[scores], signFallback=signs)
    assert run.decisions == ["[not d]", "[c]", "[a]", "[b]"]


def test_a_false_choice_is_reported_and_drops_the_rest(replay):
    program = FREE + ":- a, b."
    run, log = replay(program, "onChoiceContradictory", choiceVars=[[2, 3, 4], [5], [4]])
    assert run.decisions == ["a", "d", "c"]
    assert calls(log, "onChoiceContradictory") == [[3]]


def test_a_conflict_is_told_after_the_backjump(replay):
    heard = ["onConflict", "onLearningClause", "onLitInImportantClause", "onLitInvolvedInConflict"]
    options = {"techniques": Techniques(sat_prepro=False)}
    _, log = replay(CLASH, *heard, options=options, choiceVars=[[2, 4, 3], [0, 2, 0]])
    assert calls(log, "onConflict") == [[2]]
    assert calls(log, "onLearningClause") == [[2, 2, -3, -2]]
    assert calls(log, "onLitInImportantClause") == [[-3], [-2]]
    assert [-3] in calls(log, "onLitInvolvedInConflict")


def test_a_script_can_mirror_the_assignment(python, capfd):
    run = python(
        """
        def onStartingSolver(variables, clauses):
            global value
            value = [0] * (variables + 1)
        def onLiteralsTrue(*literals):
            for lit in literals:
                assert not value[abs(lit)]
                value[abs(lit)] = lit
        def onVariableUndefined(variable): value[variable] = 0
        def onLitAtLevelZero(lit): print(lit)
        def onNewClause(*clause): assert all(abs(lit) < len(value) for lit in clause)
        def partialInterpretation(): pass
        def choiceVars(*literals):
            assert list(literals) == [lit for lit in value if lit]
            return value.index(0, 1)
        """,
        PIGEONS,
    )
    assert (run.status, run.story["default_choices"]) == ("UNSATISFIABLE", 0)
    assert "-2" in capfd.readouterr().err.split()


def test_a_script_that_repeats_assigned_choices_still_ends(python):
    assert python("def choiceVars(): return [2]").status == "SATISFIABLE"


def test_todays_heuristics_import_wasp(python):
    run = python(
        """
        import wasp
        variables = {}
        def addedVarName(variable, name): variables[tuple(wasp.getTerms("p", name))] = variable
        def getVariablesToFreeze(): return list(variables.values())
        def initFallback(): return wasp.initFallback([(variables["3", "c"], 2)])
        def signFallback(): return [variables["3", "c"]]
        def onStartingSolver():
            first, second = variables["f(1,2)", '"(,"'], variables["2", "b"]
            plan.extend([wasp.choice(first), wasp.restart(), wasp.choice(-second)])
            plan.extend([wasp.unroll(second), wasp.fallback(0)])
        plan = []
        def selectLiteral(): return plan.pop(0)
        """,
        '{ p(f(1,2),"(,"); p(2,b); p(3,c) }.',
    )
    assert run.decisions[:3] == ['p(f(1,2),"(,")', "not p(2,b)", "[p(3,c)]"]


def test_a_scripts_own_wasp_module_wins(python, tmp_path):
    write(tmp_path, "wasp.py", "MINE = [4, 0]")
    assert python("import wasp\ndef choiceVars(): return wasp.MINE").status == "UNSATISFIABLE"


def test_a_propagator_hears_its_literals_and_infers(replay):
    run, log = replay(
        FREE,
        "onLiteralsUndefined",
        "onAnswerSet",
        getLiterals=[[2, -3]],
        selectLiteral=[[2, 0, 0], [1, 0], [-2, 0, 0], [3, 0, 0], [4, 0, 0], [5, 0, 0]],
        onLiteralTrue=[[-3]],
        getReason=[[-2]],
    )
    assert calls(log, "getLiterals") == [[5, -1]]
    assert calls(log, "onLiteralTrue") == [[2, 2], [-3, 2]]
    assert calls(log, "onLiteralsUndefined") == [[1, -3, 2]]
    assert calls(log, "onAnswerSet") == [[0, -1, -2, 3, 4, 5]]
    assert run.story["inferences"] == 1


@pytest.mark.parametrize(("facts", "answers"), [([2, -3], 4), ([1], 0), ([-1], 16)])
def test_literals_are_fixed_at_level_zero(replay, facts, answers):
    run, _ = replay(FREE, options={"models": 0}, simplifyAtLevelZero=[facts])
    assert len(run.answers) == answers


def test_a_check_in_perl_may_return_a_comparison(tmp_path):
    code = """sub checkAnswerSet { $_[2] < 0 || $_[3] < 0 }
        sub getReasonsForCheckFailure { (0, -2, -3, 0) }"""
    run = steer(write(tmp_path, "script.pl", code), "{ a; b }.", models=0)
    assert sorted(map(sorted, run.answers)) == [[], ["a"], ["b"]]


def test_functions_that_are_never_called_get_a_warning(python):
    run = python("def choiceVars(): return 2\ndef onLoopFormula(*clause): pass")
    assert run.warnings[0].endswith("script.py:2: onLoopFormula is never called")


WATCHING = "def getLiterals(): return [2]\ndef choiceVars(): return 2\n"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("def choiceVars(): return 1 / 0", "1: in choiceVars: ZeroDivisionError"),
        ("def choiceVars(): return [9]", "1: in choiceVars: variable 9 does not exist"),
        (
            "def choiceVars(): return [7, 0]",
            r"1: in choiceVars: expected literals, .* got \[7, 0\]",
        ),
        ("def selectLiteral(): return 'a'", "1: in selectLiteral: expected integers, but got 'a'"),
        ("def addWeakConstraints(): pass", "1: in addWeakConstraints: scripts cannot add weak"),
        ("def checkAnswerSet(*answer): return 0", "1: .* needs getReasonsForCheckFailure"),
        (WATCHING + "def onLiteralTrue(): return 3", "3: .* needs getReason or"),
        (
            WATCHING + "def onLiteralTrue(): return 3\ndef getReason(): return [2]",
            "4: in getReason: literal 2 is in the reason for 3, but it is not false",
        ),
        (
            WATCHING + "def onLiteralTrue(): return 3\ndef getReason(): return []",
            "4: in getReason: the reason for literal 3 is empty",
        ),
        ("def choiceVars():\n    print 'a'", "(?s)2: .*for Python 2"),
        ("try: pass\nexcept OSError, error: pass", "(?s)2: .*for Python 2"),
        ("def choiceVars():\n    return xrange(2, 3)", "(?s)2: in choiceVars: .*for Python 2"),
        ("def choiceVars():\n    return {}.has_key(2)", "(?s)2: in choiceVars: .*for Python 2"),
    ],
)
def test_a_fault_names_line_and_function(python, code, message):
    with pytest.raises(DriverError, match=message):
        python(code)


def test_the_stages_of_todays_wasp_come_in_its_order(replay):
    stages = ["addedVarName", "getLiterals", "getVariablesToFreeze", "simplifyAtLevelZero"]
    stages += ["onNewClause", "getPreferences", "initFallback", "factorFallback", "signFallback"]
    stages += ["onStartingSolver"]
    _, log = replay(CLASH, *stages, selectLiteral=[[0, 2, 0]])
    assert list(dict.fromkeys(name for name, *_ in log)) == [*stages, "selectLiteral"]


@pytest.mark.parametrize(
    ("suffix", "code", "heard"),
    [
        ("py", "def getLiterals(n, *lits): print(*lits); return [2, -3]", ["-1 2 -3"]),
        ("py", "def getLiterals(*lits): print(*lits[1:]); return [2, -3]", ["-1 2 -3"]),
        ("py", "def getLiterals(*lits): print(lits[0]); return [2, -3]", ["4", "2", "-3"]),
        ("pl", 'sub getLiterals { shift; print "@_\\n"; (2, -3) }', ["-1 2 -3"]),
        ("pl", 'sub getLiterals { my ($n) = @_; print "$n\\n"; (2, -3) }', ["4", "2", "-3"]),
    ],
)
def test_a_settled_literal_is_heard_of_once(tmp_path, capfd, suffix, code, heard):
    listener = {
        "py": "\ndef onLiteralTrue(lit, level): print(lit)",
        "pl": '\nsub onLiteralTrue { print "$_[0]\\n"; () }',
    }
    steer(write(tmp_path, f"s.{suffix}", code + listener[suffix]), "p(1). { p(2..3) }. :- p(2).")
    assert capfd.readouterr().err.splitlines() == heard


def test_the_interpretation_is_filled_before_each_choice(python, capfd):
    run = python(
        """
        from wasp import *
        waspInterpretation = {}
        def selectLiteral():
            table, tests = waspInterpretation, (isTrue, isFalse, isUndefined, isEliminated)
            print(*(table[str(n)] for n in range(1, 6)), *(int(is_(-3, table)) for is_ in tests))
            return choice(next(lit for lit in (2, -3, 4, 5) if isUndefined(lit, table)))
        """
    )
    assert run.answers == [{"a", "c", "d"}]
    lines = capfd.readouterr().err.splitlines()
    assert lines[1:3] == ["0 1 2 2 2 0 0 1 0", "0 1 0 2 2 1 0 0 0"]


def test_preferences_lead_the_fallback(replay):
    plan = [[1, 2, 0], [-2, 0, 0], [0, 2, 0]]
    run, _ = replay(FREE, getPreferences=[[4, 2, 3]], selectLiteral=plan)
    assert run.decisions == ["c", "not a", "b", "[not d]"]


@pytest.mark.parametrize("check", ["checkAnswerSet", "checkPartialInterpretation"])
@pytest.mark.parametrize(("clause", "count"), [([-2, -3], 12), ([-1], 16)])
def test_a_failed_check_may_give_a_clause_that_is_not_false(replay, check, clause, count):
    results = {check: [[0]], "getReasonsForCheckFailure": [[0, *clause, 0]]}
    run, _ = replay(FREE, options={"models": 0}, **results)
    assert len(run.answers) == len(set(run.answers)) == count


@pytest.mark.parametrize("check", ["checkAnswerSet", "checkPartialInterpretation"])
def test_a_check_that_fails_for_ever_is_stopped(python, monkeypatch, check):
    monkeypatch.setattr("hwasp.driving.progress.MAX_SECONDS", 0)
    with pytest.raises(DriverError, match="2: in getReasonsForCheckFailure: no progress"):
        python(f"def {check}(): return 0\ndef getReasonsForCheckFailure(): return [0, 2, -2, 0]")


def test_the_papers_propagators_get_positions_and_no_levels(replay):
    _, log = replay(
        FREE,
        *("getAtomsToFreeze", "isProgramIncoherent", "onLiteralTrue", "onLiteralsUndefined"),
        getLiterals=[[4, 2]],
        choiceVars=[[2, 4], [1, 0], [-2, -3, -4, -5]],
    )
    assert calls(log, "getLiterals") == [[5]]
    assert calls(log, "onLiteralTrue") == [[2, 1], [4, 0]]
    assert calls(log, "onLiteralsUndefined") == [[4, 2]]


@pytest.mark.parametrize("code", ["import helper\n{}", "{}    import helper\n"])
def test_a_helper_that_imports_the_script_gets_the_same_module(python, tmp_path, code):
    write(tmp_path, "helper.py", "import script")
    head = code.format("atomNames, sys_parameters = {}, []\ndef simplifyAtLevelZero():\n")
    body = "    assert sys_parameters == ['script.py']\n    return helper.script.atomNames['b']"
    assert python(head + body, "{ b }.", models=0).answers == [{"b"}]
    assert python(head + body, "a. { b }.", models=0).answers == [{"a", "b"}]


def test_the_directory_is_told_first(tmp_path, capfd):
    code = 'sub setScriptDirectory { print "@_\\n" } sub onStartingParsing { print "next\\n" }'
    steer(write(tmp_path, "script.pl", code), FREE)
    assert capfd.readouterr().err == f"0 {tmp_path.resolve()}/\nnext\n"
