"""Programs that need counting, through every front. Conflicts are limited, so none is timed."""

import json
import subprocess
import sys
from itertools import permutations
from random import Random

import clingo
import pytest

import hwasp
from hwasp.errors import UsageError
from hwasp.reasoning.options import Techniques
from support.command import run_inside, run_process
from support.fuzzing.lying import lying_simplex
from support.manual import check_sessions, enter_users_folder
from support.shipped import ROOT

SHORT_TURNS = Techniques(first_turn=5000)
# The sizes leave nothing interchangeable, and exceed the room by 1.
OVERFULL = """
size(1..40, 0). weighs(I, I + 10) :- size(I,_). room(1..8, 0).
holds(B, 135 + 4 * B) :- room(B,_), B < 8. holds(8, 162).
1 { in(I,B) : room(B,_) } 1 :- size(I,_).
:- holds(B,L), #sum { W,I : in(I,B), weighs(I,W) } > L.
"""
ROTA = """
nurse(1..41). shift(1..3). need(S, 12 + S) :- shift(S).
{ works(N,S) : shift(S) } 1 :- nurse(N).
:- need(S,K), #count { N : works(N,S) } < K.
:- works(N,1), works(N+1,2).
"""


def depots(count, seed=1):
    rng = Random(seed)
    facts = [f"depot({d},{rng.randint(300, 600)})." for d in range(count // 3)]
    for d in range(count // 3):
        facts += [f"haul({d},{s},{rng.randint(10, 400)})." for s in range(count)]
    return f"""{" ".join(facts)} shop(0..{count - 1}).
    {{ open(D) }} :- depot(D,_). 1 {{ serves(D,S) : haul(D,S,_) }} 1 :- shop(S).
    :- serves(D,S), not open(D).
    #minimize {{ C,D : open(D), depot(D,C); C,D,S : serves(D,S), haul(D,S,C) }}.
    """


def depots_optimum(count, seed=1):
    """By trying each set of depots."""
    rng = Random(seed)
    prices = [rng.randint(300, 600) for _ in range(count // 3)]
    hauls = [[rng.randint(10, 400) for _ in range(count)] for _ in prices]
    sets = [[d for d in range(len(prices)) if bits >> d & 1] for bits in range(1, 2 ** len(prices))]
    return min(
        sum(prices[d] for d in chosen)
        + sum(map(min, zip(*(hauls[d] for d in chosen), strict=True)))
        for chosen in sets
    )


def solve(text, **options):
    options = {"conflict_limit": 5000, "techniques": SHORT_TURNS, "verify": True, **options}
    return hwasp.solve(text=text, **options).finish()


@pytest.mark.parametrize("text", [OVERFULL, ROTA], ids=["overfull", "rota"])
def test_what_is_one_short_is_refuted_only_by_counting(text):
    assert solve(text).status == "UNSATISFIABLE"
    assert solve(text, relax="no", conflict_limit=2000).status == "UNKNOWN"


def test_an_optimum_is_proven_and_the_run_repeats():
    first, second = solve(depots(30)), solve(depots(30))
    assert (first.status, first.costs, first.gap) == ("OPTIMUM FOUND", (depots_optimum(30),), 0)
    figures = first.statistics()["search"]
    assert figures["relaxation_gain"] > 0 and figures == second.statistics()["search"]


def test_each_priority_is_relaxed_in_turn():
    text = depots(30) + "{ bonus(1..2) } 1. :~ not bonus(1). [1@2] :~ not bonus(2). [2@2]"
    text += ":~ open(D). [1@-1,D]"
    run = solve(text)
    assert (run.status, run.costs[:2]) == ("OPTIMUM FOUND", (1, depots_optimum(30)))


def test_a_tour_has_loops_and_its_bound_holds():
    rng = Random(3)
    lengths = {pair: rng.randint(1, 99) for pair in permutations(range(8), 2)}
    text = "".join(f"road({a},{b},{length})." for (a, b), length in lengths.items())
    text += """1 { go(A,B) : road(A,B,_) } 1 :- A = 0..7. 1 { go(A,B) : road(A,B,_) } 1 :- B = 0..7.
    seen(B) :- go(0,B). seen(B) :- seen(A), go(A,B). :- A = 0..7, not seen(A).
    #minimize { L,A : go(A,B), road(A,B,L) }."""
    tours = ((0, *rest) for rest in permutations(range(1, 8)))
    shortest = min(sum(lengths[tour[i - 1], tour[i]] for i in range(8)) for tour in tours)
    run = solve(text, relax="yes")
    assert (run.status, run.costs) == ("OPTIMUM FOUND", (shortest,))
    assert run.statistics()["search"]["relaxation_gain"] > shortest / 2


def root_bound(text):
    """After a single conflict, which leaves no room for search."""
    return solve(text, relax="yes", conflict_limit=1).lower_bound


def test_one_sum_under_many_bounds_counts_each_shortfall():
    text = """{ at(P,S) : S = 1..4 } 1 :- P = 1..30.
    short(S,J) :- S = 1..4, J = 1..10, #count { P : at(P,S) } < J. :~ short(S,J). [1,S,J]"""
    assert root_bound(text) == (10,)


def test_a_choice_under_a_condition_counts_as_itself():
    text = """{ open(1..9) } 2. 1 { to(A,B) : open(B) } 1 :- A = 1..9.
    :~ to(A,B), A != B. [1,A]"""
    assert root_bound(text) == (7,)


def test_pairs_grow_into_cliques_with_the_cost():
    text = """1 { at(E,1..12) } 1 :- E = 1..9. :- at(E,S), at(F,S), E < F.
    used(S) :- at(_,S). :~ used(S). [1,S]"""
    assert root_bound(text) == (9,)


@pytest.mark.parametrize("unit", [1, 1000], ids=["thresholds", "digits"])
def test_an_integer_cost_is_bounded_by_its_sums(unit):
    text = f"""1 {{ on(J,1..3) }} 1 :- J = 1..12. &dom {{ 0..{78 * unit} }} = span.
    &sum {{ J * {unit} : on(J,M) }} <= span :- M = 1..3. &minimize {{ span }}."""
    assert root_bound(text) == solve(text).costs == (26 * unit,)


def test_a_pseudo_boolean_sum_near_the_limit_of_64_bits():
    weights = [2**56 + 3**number for number in range(20)]
    text = f"* #variable= 20 #constraint= 1\nmin: {opb_sum(weights)};\n{opb_sum([1] * 20)} >= 9;\n"
    run = solve(text, relax="yes")
    assert (run.status, run.costs) == ("OPTIMUM FOUND", (sum(weights[:9]),))


def opb_sum(weights):
    return " ".join(f"+{weight} x{number}" for number, weight in enumerate(weights, 1))


def test_a_core_names_the_assumptions_that_are_one_short():
    text = ROTA.replace("1..41", "1..44") + "{ ill(N) } :- nurse(N). :- ill(N), works(N,_). {tea}."
    wishes = ["tea", "ill(3)", "ill(9)", "ill(20)"]
    run = solve(text, assumptions=wishes)
    assert (run.status, sorted(run.core), run.core_is_minimal) == (
        "UNSATISFIABLE",
        sorted(wishes[1:]),
        True,
    )


def test_an_explanation_names_the_demands_and_the_limits():
    found = solve(ROTA, explain=True, conflict_limit=50_000).explanation
    lines = [constraint.line for constraint in found.constraints]
    assert found.is_minimal and (lines.count(3), lines.count(4), len(lines)) == (41, 3, 44)


def test_calls_of_a_control_count_under_their_own_externals():
    control = hwasp.Control(["--relax=yes", "--solve-limit=5000"])
    control.add("base", [], ROTA.replace("1..41", "1..42") + "#external ill. :- ill, works(7,_).")
    control.ground([("base", [])])
    for is_ill in (True, False, True, False):
        control.assign_external(clingo.Function("ill"), is_ill)
        assert control.solve().satisfiable is not is_ill


def test_racers_count_too():
    assert solve(depots(30), threads=2).costs == (depots_optimum(30),)
    assert solve(OVERFULL, threads=2).status == "UNSATISFIABLE"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_gap_ends_the_run_without_a_proof(threads):
    text = "{ x(1..150) }. :- not x(I), not x(J), I = 1..150, J = I * (7; 11; 13) \\ 150 + 1."
    text += ":~ x(I). [I * I \\ 17 + 9, I]"
    run = hwasp.solve(text=text, opt_gap=40, relax="no", opt_strategy="auto", threads=threads)
    run.finish()
    (cost,), (lower,) = run.costs, run.lower_bound
    assert run.gap == 100 * (cost - lower) / cost <= 40 and not run.interrupted
    assert threads > 1 or (run.status, run.gap > 0) == ("SATISFIABLE", True)


def test_the_summary_and_the_report_tell_the_gap_and_the_gain(tmp_path):
    (program := tmp_path / "depots.lp").write_text(depots(45))
    page, flags = tmp_path / "report.html", ["--relax=yes", "--opt-gap=99%", "-q"]
    done = run_inside(program, *flags, "--report", page)
    figures = json.loads(run_inside(program, *flags, "--outf=2", "--stats").out)
    gap, gain = f"{figures['Gap']:.2f}%", figures["Stats"]["Search"]["RelaxationGain"]
    assert done.code == 10 and gain > 0
    assert f"  Gap        : {gap}\nRelaxation   : raised the bound by {gain}," in done.out
    assert f"The gap is <b>{gap}</b>" in page.read_text()
    assert f"raised the lower bound by {gain:,}" in page.read_text()


@pytest.mark.parametrize("flag", ["--opt-gap=-1", "--opt-gap=nan", "--opt-gap=x", "--relax=often"])
def test_bad_values_are_refused(flag):
    done = run_inside(flag)
    assert done.code == 2 and flag.partition("=")[0] in done.err


@pytest.mark.parametrize("keywords", [{"opt_gap": "1"}, {"opt_gap": -1}, {"relax": True}])
def test_bad_keywords_are_refused(keywords):
    with pytest.raises(UsageError, match=next(iter(keywords))):
        hwasp.solve(text="a.", **keywords)


def test_a_search_that_halves_would_satisfy_never_imports_the_simplex_method():
    script = """if True:
    import sys, hwasp
    from hwasp.reasoning.options import Techniques
    from support.command import ENDLESS
    hwasp.solve(text=ENDLESS, conflict_limit=1500, techniques=Techniques(first_turn=20000)).finish()
    print("hwasp.relaxation.screening" in sys.modules, "highspy" in sys.modules)"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT / "tests", capture_output=True)
    assert done.stdout.split() == [b"True", b"False"], done.stderr


def test_a_tight_limit_on_memory_only_costs_the_relaxation():
    done = run_process("--memory-limit=50", "--solve-limit=30000", "-q", stdin=depots(45))
    assert done.code in (10, 30) and "Optimization" in done.out and "Relaxation" not in done.out


def test_the_manuals_example(tmp_path, monkeypatch, capsys):
    enter_users_folder(tmp_path, monkeypatch)
    check_sessions((ROOT / "docs" / "relaxation.md").read_text(), capsys)


def test_a_large_matching_that_is_one_short_is_refuted_early():
    rng = Random(1)
    facts = (f"can({p},{job})." for p in range(200) for job in rng.sample(range(199), 12))
    rules = "{ has(P,J) } :- can(P,J). :- can(P,_), not has(P,_). :- has(P,J), has(Q,J), P != Q."
    assert hwasp.solve(text=" ".join(facts) + rules, conflict_limit=30_000).finish().exhausted


def test_a_flow_of_integers_is_read_from_the_relaxation():
    rng = Random(1)
    prices = [[rng.randint(1, 99) for _ in range(6)] for _ in range(6)]
    facts = "".join(f"c({i},{j},{c})." for i, row in enumerate(prices) for j, c in enumerate(row))
    text = """&dom { 0..5000 } = x(I,J) :- c(I,J,_). &minimize { C*x(I,J) : c(I,J,C) }.
    &sum { x(I,J) : J = 0..5 } = 777 :- I = 0..5. &sum { x(I,J) : I = 0..5 } = 777 :- J = 0..5."""
    best = min(sum(map(list.__getitem__, prices, order)) for order in permutations(range(6)))
    run = hwasp.solve(text=facts + text, relax="yes", conflict_limit=2000).finish()
    assert (run.status, run.costs) == ("OPTIMUM FOUND", (777 * best,))


def test_a_relaxation_that_was_built_anew_between_turns_is_solved_again():
    """Making each answer minimal is a search with turns of its own."""
    text = "{ p(1..7) }. #maximize { X*X*7\\43 + 1,X : p(X) }. :- 6 { p(X) }. #show p/1."
    options = {"relax": "yes", "dom_mod": "false,show", "techniques": Techniques(first_turn=1)}
    for seed in range(5):
        with lying_simplex(seed):
            costs = [answer.costs for answer in hwasp.solve(text=text, best=200, **options)]
        assert len(costs) == 120 and costs == sorted(costs)
