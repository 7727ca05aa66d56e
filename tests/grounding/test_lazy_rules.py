"""Which rules are kept lazy, and that nothing else about a program changes."""

import json
import shutil
from collections import Counter
from random import Random

import pytest

import hwasp
from hwasp import shipped
from hwasp.errors import InputError, UsageError, VerificationError
from hwasp.grounding.lazy.outline import outline
from hwasp.loading import load
from hwasp.text.sources import Text
from hwasp.verifier import Verifier
from support.command import run_inside
from support.fuzzing.lazy_source import lazy_program
from support.programs import contents
from support.solving import answers

# Two thirds of a million instances, over 1,600 atoms.
ORDERED = """d(1..40). { p(X,Y) : d(Y) } = 1 :- d(X).
:- p(X,Y), p(Z,W), X < Z, Y >= W.
"""
MODES = ("auto", "marked", "no")
DERIVED = {("h", 1, True), ("h", 1, False), ("h", 2, True), ("g", 2, True), ("k", 0, True)}
SMALL = "d(1..3). { p(X); q(X) } :- d(X).\n"


def solved(text, **options):
    messages = []
    run = hwasp.solve(text=text, on_message=messages.append, **options).finish()
    return run, run.statistics()["program"].get("lazy_rules", []), messages


def test_a_huge_rule_is_lazy_by_itself():
    run, [rule], messages = solved(ORDERED, verify=True)
    assert {f"p({n},{n})" for n in range(1, 41)} < set(run.last.atoms)
    assert (rule["file"], rule["line"], messages) == ("<string>", 2, [])
    assert rule["instances"] == pytest.approx(780 * 820, rel=0.1)
    assert 0 < rule["used"] < rule["instances"]
    assert run.statistics()["program"]["rules"] < 5000


@pytest.mark.parametrize(
    "text",
    [
        "d(1..300). { p(X,Y) } :- d(X), d(Y). :- p(X,Y), p(Y,X+1).",
        "d(1..400). { p(X) } :- d(X). both(X,Y) :- p(X), p(Y).",
        "d(1..50). { p(X,Y) } :- d(X), d(Y). p(X,Z) :- p(X,Y), p(Y,Z).",
    ],
)
def test_a_program_without_one_is_ground_exactly_as_ever(text):
    program = load([Text(text)], lazy="auto")
    assert program.lazy is None
    assert contents(program) == contents(load([Text(text)], lazy="no"))


@pytest.mark.parametrize(
    "text",
    [
        "{ in(X,1..12) } = 1 :- X = 1..330. :- in(X,P), in(Y,P), in(X+Y,P), X <= Y.",
        "{ q(X,1..66) } = 1 :- X = 1..66. :- q(X,Y), q(Z,W), X != Z, |X-Z| = |Y-W|.",
    ],
)
def test_a_huge_rule_is_lazy_although_its_join_discards_much(text):
    assert len(solved(text, conflict_limit=1)[1]) == 1


def test_the_modes():
    marked = SMALL + "%@lazy\n:- p(X), q(Y), X < Y.\n:- p(X), p(Y), X < Y. %@lazy\n:- p(X), q(X)."
    lines = {mode: [rule["line"] for rule in solved(marked, lazy=mode)[1]] for mode in MODES}
    assert lines == {"auto": [3], "marked": [3], "no": []}
    assert solved(marked)[1][0]["instances"] == 3
    with pytest.raises(UsageError, match="lazy is 'yes'"):
        hwasp.solve(text="", lazy="yes")


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        (":- d(X), d(Y), X > Y + 9.", "over facts alone"),
        ("h(@f(X)) :- p(X).", "an @ function"),
        ("h(X) :- p(X). #external h(5).", "head is external"),
        ("h(X) :- p(X), g(X). g(X) :- d(X), #count { Y : h(Y) } > 0.", "depends positively"),
        ("h(X) :- p(X), g. { g : h(X) }.", "depends positively"),
        ("{ h(X) } :- p(X).", "not a single atom"),
        (":- #count { X : p(X) } > 1.", "an aggregate"),
        (":- p(X), X < Y < 3, 0 < Y.", "binds one of its variables"),
        (":- p(X), 2 < X, -X >= 2. { p(f(1)) }.", "no number"),
        (":- p(X), 0 < X, X+1 < 2. { p(2147483647) }.", "may overflow"),
        (":- p(X), p(Y), 70000*X = Y. { p(70000;605032704) }.", "may overflow"),
        (":- p(X), p(Y), f(70000*X) = f(Y). { p(70000;605032704) }.", "may overflow"),
        (":- p(X), p(70000*X). { p(70000;605032704) }.", "may overflow"),
        (":- p(a), q(X). #const a = f(a). { p(a) }.", "that constant's name"),
        (":~ p(X). [1]", "no rule"),
    ],
)
def test_a_marked_rule_that_cannot_be_lazy_says_why(rule, reason):
    text = f"{SMALL}%@lazy\n  {rule}"
    _, lazy_rules, messages = solved(text)
    assert not lazy_rules
    assert messages[0].startswith("<string>:3:3: warning: this rule cannot be lazy: ")
    assert reason in messages[0]
    assert solved(text, warn="none")[2] == []
    quiet = {"warn": "none", "opt_mode": "ignore"}
    assert answers(text, **quiet) == answers(text, lazy="no", **quiet)


@pytest.mark.parametrize(
    "rule",
    [
        ":- p(X), not q(Y).",
        ":- p(X) q(X).",
        'h(X) :- p(X), "é" < X, not unknown(X). :- other. #show h/1.',
        ":- p(X), q(Y), X/(X-Y) > 5.",
        "h(Y) :- p(X), Y = 1..X. { p(a) }.",
    ],
)
def test_errors_and_warnings_are_those_of_the_ground_rule(rule):
    def said(mode):
        try:
            return set(solved(f"{SMALL}%@lazy\n{rule}", lazy=mode)[2])
        except InputError as error:
            return str(error)

    assert said("marked") == said("no")


def test_starting_again_repeats_no_warning_and_no_script(capfd):
    script = """#script (python)
import clingo, itertools
print("begun")
numbers = itertools.count()
def next_number():
    return clingo.Number(next(numbers))
#end.
n(@next_number()). d(X) :- n(X), X > 0. d(X) :- unknown(X).
"""
    run, lazy_rules, messages = solved(script + ORDERED)
    assert len(lazy_rules) == len(messages) == 1
    assert "n(0)" in run.last.atoms
    assert capfd.readouterr().err == "begun\n"


def test_lines_and_constants_reach_an_included_rule(tmp_path):
    (tmp_path / "rule.lp").write_text("#const n = 1.\n\n%@lazy\n:- p(X), X != n.\n")
    text = f'{{ p(1..3) }} = 1. #include "{tmp_path}/rule.lp".'
    run, [rule], _ = solved(text, constants={"n": 3}, verify=True)
    assert (run.last.atoms, rule["file"], rule["line"]) == (("p(3)",), f"{tmp_path}/rule.lp", 4)


class Tables(hwasp.Driver):
    def on_atoms(self, atoms):
        self.atoms = {name: set(atoms[name]) for name in atoms}


def test_drivers_find_the_same_atoms_and_facts():
    def tables(text, mode):
        program = load([Text(text)], lazy=mode)
        names, rules = program.name_atoms(), list(program.rules)
        facts, at = set(), 0
        while at < len(rules):
            if rules[at : at + 3] == [0, 1, 0]:
                facts.add(rules[at + 3])
            at += 3 + rules[at + 1] + rules[at + 2]
        found = {
            (name, key): atom in facts
            for name in names.signatures()
            for key, atom in names.by_signature(name).items()
        }
        program.release()
        return found, bool(program.lazy)

    kinds = Counter()
    for seed in range(80):
        text = "\n".join(lazy_program(Random(seed)))
        # What gringo can simplify within a negative loop depends on the order of the rules.
        if not any(each.negative & DERIVED for each in outline(text)):
            found, is_lazy = tables(text, "marked")
            assert found == tables(text, "no")[0], text
            kinds[is_lazy] += 1
    assert kinds[True] > 20


def test_a_head_that_follows_from_facts_stays_one():
    text = "{ p(1) }. p(3).\n%@lazy\nstop(X) :- p(X).\nn(0). n(X+1) :- n(X), not stop(X)."
    assert solved(text, time_limit=5)[1]
    assert answers(text + "#show n/1.") == ["n(0) n(1)", "n(0) n(1) n(2) n(3)"]


def test_a_driver_that_may_read_the_formula_gets_all_of_it():
    class Reading(hwasp.Driver):
        def on_search(self, formula):
            self.clauses = len(formula.clauses)

    text = SMALL + "%@lazy\n:- p(X), q(Y)."
    for threads in (1, 2):
        _, lazy_rules, [message] = solved(text, heuristic=Reading, threads=threads)
        assert not lazy_rules and "a driver may read the formula" in message
    assert solved(text, heuristic=Reading, lazy="marked")[1]
    assert solved(text, heuristic=Tables)[1]


@pytest.mark.parametrize(
    ("driver", "needs", "is_lazy"),
    [
        ("pred.py", None, True),
        ("pred.pl", "perl", True),
        ("pred.cpp", "c++", True),
        ("minisat.py", None, False),
    ],
)
def test_drivers_in_each_language_work_with_lazy_rules(driver, needs, is_lazy):
    if needs and not shutil.which(needs):
        pytest.skip(f"there is no {needs}")
    encoding = shipped.find("pup-e2.lp", "encodings").read_text()
    instance = "zone2sensor(1..2,1..3). comUnit(1..2). maxElements(2). maxPU(1)."
    text = encoding.replace("\nreads(", "\n%@lazy\nreads(") + instance
    run, lazy_rules, _ = solved(text, heuristic=driver, verify=True)
    assert run.last and bool(lazy_rules) == is_lazy


def test_a_race_verifies_lazy_rules():
    text = SMALL + "%@lazy\nh(X) :- p(X), q(Y), X < Y.\n:- not h(2). :- q(X), p(X)."
    assert answers(text, threads=2) == answers(text, lazy="no")


@pytest.mark.parametrize(
    ("rule", "true", "fault"),
    [
        (":- p(1), q(1).", "p(1) q(1)", "it violates the lazy rule at <string>:2$"),
        ("h :- p(1), q(1).", "p(1) q(1)", "which derives h"),
        ("h :- p(1), q(1).", "p(1) h private", "has no instance"),
        ("h :- p(1), q(1). { h }.", "p(1) q(1) h", "is not taken to derive h"),
    ],
)
def test_verify_finds_a_wrong_answer(rule, true, fault):
    program = load([Text(f"%@lazy\n{rule} {{ p(1); q(1) }}.")], lazy="marked", verifiable=True)
    atoms = dict(zip(program.shown_names, program.shown, strict=True))
    atoms["private"] = program.atom_count
    numbers = program.rules.tolist()
    facts = {numbers[at + 3] for at in range(len(numbers)) if numbers[at : at + 3] == [0, 1, 0]}
    with pytest.raises(VerificationError, match=fault):
        Verifier(program).check({*facts, *map(atoms.get, true.split())})


@pytest.mark.parametrize(
    "rule",
    [
        "n(X+1) :- n(X).",
        "{ h(X,Y,Z) } :- p(X), p(Y), p(Z).",
        ":- #count { 1 : p(X), p(Y), p(Z), p(W), X*Y*Z = -W } > 1.",
    ],
)
def test_the_rule_that_runs_into_a_limit_is_named(rule):
    text = f"n(0). {{ p(1..1000) }}. q(X) :- p(X).\n{rule}"
    run, _, [message] = solved(text, time_limit=0.7)
    assert run.timed_out
    assert message.startswith("<string>:2:1: info: ") and message.endswith(rule)


def test_rules_that_cannot_be_told_apart_are_all_named():
    text = "{ p(1..1000) }.\n:- p(X), p(Y), p(Z), X < Y+Z.\n:- p(X), p(Y), p(Z), X < Y*Z."
    _, _, messages = solved(text, time_limit=0.7, lazy="no")
    assert [message[:12] for message in messages] == ["<string>:2:1", "<string>:3:1"]


def test_statistics_and_the_report_list_lazy_rules(tmp_path):
    program, page = tmp_path / "a<b.lp", tmp_path / "report.html"
    program.write_text(SMALL + "p(1).\n%@lazy\n:- p(X), q(Y), X < Y.")
    out = run_inside(program, "--stats", f"--report={page}").out
    assert f"{program}:4 : 3 instances (Used: 2)" in out
    assert "a&lt;b.lp:4  :- p(X), q(Y), X &lt; Y." in page.read_text()
    [rule] = json.loads(run_inside(program, "--stats", "--outf=2").out)["Stats"]["LazyRules"]
    assert (rule["Line"], rule["Instances"], rule["Used"]) == (4, 3, 2)


def test_the_outline_sees_through_strings_comments_and_weights():
    text = """a("x. :- y"). %* b :- c. *% :~ p(X). [1..2,X]
#script (python) a.b = c[1:] #end.
h(1;2,3) : -q(f(1,2)), not r :- % s.
  not not t(X), not -u."""
    rule = outline(text)[-1]
    assert (rule.line, rule.column, rule.heads) == (3, 1, {("h", 1, True), ("h", 2, True)})
    assert rule.positive == {("q", 1, False), ("t", 1, True)}
    assert rule.negative == {("r", 0, True), ("u", 0, False)}


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("{s}. 'a :- s. 'a :- h.\n%@lazy\nh :- 'a.", ["", "'a h s"]),
        ("{s}. {a : |1;2| > 0, h}. a :- s.\n%@lazy\nh :- a.", ["", "a h s"]),
    ],
)
def test_rare_syntax_hides_nothing_that_makes_a_rule_unfit(text, wanted):
    assert answers(text, warn="none") == wanted


def test_a_positive_atom_is_joined_without_its_anonymous_arguments():
    text = "{ a(1..3,1..20) }. :- X = 1..3, not a(X,1).\n%@lazy\n:- a(X,_), a(Y,_), X + Y = 7."
    [joined] = load([Text(text)], lazy="marked").lazy.rules
    assert [len(table) for table in joined.tables] == [3, 3]
