"""Which aggregates become totals, and that nothing else about a program changes."""

import json
from itertools import product
from random import Random

import pytest

import hwasp
from hwasp.errors import InputError, VerificationError
from hwasp.grounding.totals.values import Values
from hwasp.loading import load
from hwasp.text.sources import Text
from support.command import run_inside
from support.fuzzing.totals import clingo_answers
from support.programs import contents

RANDOM = Random(0)
ITEMS = [(RANDOM.randint(1000, 9000), RANDOM.randint(1000, 9000)) for _ in range(14)]
FACTS = " ".join(f"item({n},{weight},{price})." for n, (weight, price) in enumerate(ITEMS))
BASKET = f"""{FACTS} {{ take(I) }} :- item(I,_,_).
weight(W) :- W = #sum {{ G,I : take(I), item(I,G,_) }}.
worth(C) :- C = #sum {{ P,I : take(I), item(I,_,P) }}.
:- weight(W), W > 30000.
#maximize {{ C : worth(C) }}.
#show take/1. #show worth/1.
"""
BEST = max(
    sum(price for _, price in chosen)
    for chosen in (
        [item for item, is_taken in zip(ITEMS, taken, strict=True) if is_taken]
        for taken in product([0, 1], repeat=len(ITEMS))
    )
    if sum(weight for weight, _ in chosen) <= 30000
)
# Enough sums for a total, and few enough for gringo.
SMALL = "{ p(1..8) }.\nt(T) :- T = #sum { 7*X : p(X) }.\n"
# So many that grounding them is worth a warning, but only thirteen are different.
WIDE = "{ p(1..12) }.\nt(T) :- T = #sum { 500,X : p(X) }.\n"


def solved(text, **options):
    messages = []
    run = hwasp.solve(text=text, on_message=messages.append, time_limit=60, **options).finish()
    return run, run.statistics()["program"].get("totals", []), messages


def test_totals_need_no_flag_and_are_shown():
    run, totals, messages = solved(BASKET, verify=True)
    assert (run.status, run.costs, messages) == (hwasp.Status.OPTIMUM_FOUND, (-BEST,), [])
    assert f"worth({BEST})" in run.last.atoms
    weights = sum(weight for weight, _ in ITEMS)
    assert [(t["line"], t["count"], t["least"]) for t in totals] == [(2, 1, 0), (3, 1, 0)]
    assert totals[0]["greatest"] == weights
    assert run.statistics()["program"]["rules"] < 200


@pytest.mark.parametrize(
    "text",
    [
        "{ p(1..5) }. t(T) :- T = #sum { 1000*X : p(X) }.",
        "{ p(1..40) }. t(T) :- T = #count { X : p(X) }. :- t(T), T > 3.",
        SMALL + "u(P) :- t(T), price(T,P). " + " ".join(f"price({n},{n % 7})." for n in range(200)),
        "p(1..40). t(T) :- T = #sum { 1000*X : p(X) }. { q }.",
    ],
)
def test_few_sums_are_grounded_exactly_as_with_no_totals(text):
    assert contents(load([Text(text)], lazy="auto")) == contents(load([Text(text)], lazy="no"))


def test_few_sums_are_totals_too_once_a_rule_multiplies_them():
    text = """{ c(1..60,1..4) }. n(C,N) :- C = 1..4, N = #count { X : c(X,C) }.
    score(61*(61*(61*A+B)+C)+D) :- n(1,A), n(2,B), n(3,C), n(4,D). #maximize { S : score(S) }."""
    run, totals, _ = solved(text)
    assert (run.costs, len(totals)) == ((1 - 61**4,), 1)


@pytest.mark.parametrize(
    "statement",
    [
        ":~ T = #sum { G,I : take(I), item(I,G,_) }. % a comment\n[-T@1]",
        "#show w(T) : #sum+ { G,I : take(I), item(I,G,_) } == T.",
        "w(T)\n:- % all.\n  T=#sum{G,I:take(I),item(I,G,_)}, take(I) : item(I,0,_)\n.x.",
    ],
)
def test_any_statement_may_assign_a_total(statement):
    assert solved(f"{FACTS} {{ take(0..13) }}. {statement}")[1]


def test_a_huge_rule_over_a_total_is_lazy():
    text = """d(1..40). { p(X,Y) : d(Y) } = 1 :- d(X). t(T) :- T = #sum { Y,X : p(X,Y) }.
    high :- t(T), T > 9. :- not high.
    :- p(X,Y), p(Z,W), X < Z, Y >= W, t(_), high."""
    run, totals, _ = solved(text, verify=True)
    assert "t(820)" in run.last.atoms
    assert (len(totals), len(run.statistics()["program"]["lazy_rules"])) == (1, 1)


def test_an_aggregate_that_turns_out_to_be_a_test_is_no_total():
    text = "{ p(1..8) }. d :- V = #min { 14 }, U = #sum { 7*X : p(X) }, V = U. :- not d."
    run, totals, _ = solved(text.replace(" d :-", "\n%@lazy\nd :-"), models=0)
    assert (run.answer_count, totals) == (1, [])


def test_the_modes_of_lazy():
    marked = "{ p(1..3) }.\n%@lazy\nn(N) :- N = { p(X) }.\n" + SMALL
    lines = {
        mode: [total["line"] for total in solved(marked, lazy=mode)[1]]
        for mode in ("auto", "marked", "no")
    }
    assert lines == {"auto": [3, 5], "marked": [3], "no": []}


@pytest.mark.parametrize(
    "rest",
    [
        "u(G,T) :- G = 1..2, T = #sum { X : p(X), G < X < 5 }. v(S) :- S = #sum { T : u(_,T) }.",
        "#minimize { T : t(T); 14 : p(1) }.",
        "m(M) :- M = #max { T : t(T), p(1) }. low :- m(M), M < 20. next(M+1) :- m(M).",
        "u(T) :- t(T), p(2). :- not u(14), not p(1). none :- not u(_).",
        "#show T/7 : t(T). #show 3 : p(3). #show.",
        "t(14). q(f(T),a) :- t(T). #show q/2.",
        "{ q(X) : p(X), t(T), T = 7*X }.",
        "left(0,99). left(D,L-T) :- D = 1..3, left(D-1,L), t(T). :- left(3,L), L < -99.",
        "T/70 { q(1..2) } 1 :- t(T).",
        "{ q(X) : p(X), X < 3 } = 7/(T-7) :- t(T). e(a;1). E-1 { r } T :- e(E), t(T), T < 9.",
        "#sum { 50,X : q(X) : X = 1..2; 9 : not p(1) } T :- t(T), p(2).",
        "c(own(X),T*X) :- t(T), X = 1..2. c(fee,5). c(all,S) :- S = #sum { C,X : c(own(X),C) }.",
        "c(a,T) :- t(T). d(C) :- c(a,C). c(b,S) :- S = #max { C : d(C); 30 }. :- c(b,35).",
        "q(kg(T),(1,T)) :- t(T). q(a,b). big(X) :- q(kg(X),(_,X)), X > 99. some :- q(kg(14),_).",
        "q(f(1,T)) :- t(T). q(f(2,7)). r(N,X+1) :- q(f(N,X)), p(N). s :- q(g(_,_)).",
        "a :- t(14..70). b :- t(T), T = 70..140. c :- t(T), 2*T = T+7..99. d(T) :- t(T), T = 7..9.",
        "e(a;3;#sup). m(M) :- M = #max { T : t(T), p(1) }. a(E) :- e(E), m(7..E). b :- m(#inf..9).",
    ],
)
def test_answers_are_clingos(rest):
    run = hwasp.solve(text=SMALL + rest, models=0, opt_mode="enum", on_message=lambda _: None)
    assert sorted((sorted(a.atoms), a.costs) for a in run) == clingo_answers(SMALL + rest)
    assert run.statistics()["program"]["totals"]


@pytest.mark.parametrize("dividend", ["100*A", "A-4000", "-A", "50000"])
@pytest.mark.parametrize("divisor", ["B", "B-1201", "-B", "B+1", "C", "7"])
def test_quotients_are_clingos(dividend, divisor):
    text = f"""{{ p(1..4) }}.
    %@lazy
    s(A,B,C) :- A = #sum {{ 997*X+1 : p(X) }}, B = #sum {{ 300*X*X+1 : p(X) }}, C = {{ p(X) }}.
    q(({dividend})/({divisor}),({dividend})\\({divisor})) :- s(A,B,C).
    above(K) :- q(Q,_), K = (-200;-2;-1;0;1;2;110), Q >= K."""
    run = hwasp.solve(text=text, models=0, on_message=lambda _: None)
    assert sorted((sorted(a.atoms), a.costs) for a in run) == clingo_answers(text)
    assert run.statistics()["program"]["totals"]


def test_a_wide_interval_around_a_total_is_not_listed():
    run, totals, _ = solved(BASKET + "ok :- weight(W), W = 9..90000, worth(1..99000). :- not ok.")
    assert (run.costs, len(totals)) == ((-BEST,), 2)
    assert run.statistics()["program"]["rules"] < 200


@pytest.mark.parametrize("cost", ["H-L : high(H), low(L)", "2*H,a : high(H); -2*L,b : low(L)"])
def test_no_spread_is_below_zero(cost):
    text = f"""1 {{ on(J,1..3) }} 1 :- J = 1..24.
    load(M,T) :- M = 1..3, T = #sum {{ 20+(J*J*M+7*M)\\31,J : on(J,M) }}.
    high(H) :- H = #max {{ T : load(_,T) }}. low(L) :- L = #min {{ T : load(_,T) }}.
    #minimize {{ {cost} }}."""
    run = solved(text, verify=True, conflict_limit=50_000)[0]
    assert (run.status, run.costs) == (hwasp.Status.OPTIMUM_FOUND, (0,))


LOADS = """1 {{ on(J,1..3) }} 1 :- J = 1..{jobs}.
%@lazy
load(M,T) :- M = 1..3, T = #sum {{ {weight},J : on(J,M) }}.
"""
GREATEST = [
    "top(L) :- load(_,L), K <= L : load(_,K).",
    "top(L) :- load(_,L), #count { N : load(N,K), K > L } = 0.",
    "top(L) :- load(_,L), #false : load(_,K), K > L.",
    "beaten(L) :- load(_,L), load(_,K), K > L. top(L) :- load(_,L), not beaten(L).",
    "beaten(M) :- load(M,L), load(_,K), L < K. top(L) :- load(M,L), not beaten(M).",
]
NEARLY_GREATEST = [
    "top(L) :- load(_,L), K >= L : load(_,K).",
    "top(L) :- load(_,L), K <= L+1 : load(_,K).",
    "top(L) :- load(M,L), K < L : load(N,K), N != M.",
    "top(L) :- load(_,L), K <= L : load(N,K), N < 3.",
    "top(L) :- load(_,L), on(1,1), K <= L : load(_,K).",
    "{ beaten(1) }. " + GREATEST[-1],
    "beaten(1) :- 2 { on(_,2) }. " + GREATEST[-1],
    "beaten(M) :- beaten(M+1), M > 0. " + GREATEST[-1],
    "top(L) :- load(_,L), #count { N : load(N,K), K > L } < 2.",
    "top(2). " + GREATEST[0],
]


@pytest.mark.parametrize("top", GREATEST + NEARLY_GREATEST)
@pytest.mark.parametrize("cost", ["L : top(L)", "1-2*L,a : top(L)", "L,M : top(L), load(M,L)"])
def test_a_maximum_by_comparisons_costs_what_it_does_in_clingo(top, cost):
    text = LOADS.format(jobs=3, weight="(J+M)/2") + f"{top} #minimize {{ {cost} }}."
    run = hwasp.solve(text=text, models=0, opt_mode="enum", on_message=lambda _: None)
    assert sorted((sorted(a.atoms), a.costs) for a in run) == clingo_answers(text)
    assert run.statistics()["program"]["totals"]


@pytest.mark.parametrize("top", GREATEST)
def test_a_maximum_by_comparisons_starts_from_the_average(top):
    text = LOADS.format(jobs=30, weight="100+J") + top + "#minimize { L : top(L) }."
    run = solved(text, conflict_limit=20_000)[0]
    assert (run.status, run.costs) == (hwasp.Status.OPTIMUM_FOUND, (1155,))


TEAMS = """team(1..{teams}). player(P,40+P*P*17\\59) :- P = 1..{players}.
{least} {{ in(P,T) : team(T) }} 1 :- player(P,_).
%@lazy
strength(T,S) :- team(T), S = #sum {{ R,P : in(P,T), player(P,R) }}.
"""
CLOSE = [
    ":- strength(T,S), strength(U,V), S-V > {gap}.",
    ":- strength(T,S), strength(U,V), T < U, |S-V| > {gap}.",
    ":- A = #max {{ S : strength(_,S) }}, B = #min {{ S : strength(_,S) }}, A-B > {gap}.",
]


@pytest.mark.parametrize("close", [*CLOSE, ":- strength(1,S), strength(U,V), U > 1, S-V > -{gap}."])
@pytest.mark.parametrize("least", [0, 1])
def test_bounds_from_the_average_lose_no_answer(close, least):
    text = (TEAMS + close).format(teams=3, players=6 - 2 * (1 - least), least=least, gap=25)
    found = hwasp.solve(text=text, models=0, on_message=lambda _: None)
    assert sorted((sorted(a.atoms), a.costs) for a in found) == clingo_answers(text) != []


@pytest.mark.parametrize("close", CLOSE)
def test_equal_shares_of_a_sum_that_does_not_divide_need_no_search(close):
    run = solved((TEAMS + close).format(teams=4, players=41, least=1, gap=0), conflict_limit=9)[0]
    assert run.status == hwasp.Status.UNSATISFIABLE


def test_a_priority_that_gringo_would_drop_is_dropped():
    text = SMALL + ":~ t(T), T = 8. [1@2]\n:~ p(1). [1@1]"
    assert solved(text)[0].costs == (0,)
    run, totals, _ = solved(text.replace("= 8", "> 8"))
    assert (run.costs, len(totals)) == ((0, 0), 1)


@pytest.mark.parametrize(
    ("rest", "reason"),
    [
        ("q(1..T/1000) :- t(T).", "an end of an interval"),
        ("{ q(T) } :- t(T).", "an atom that is guessed"),
        (":~ t(T). [1@T]", "as a priority"),
        ("#external q(T) : t(T).", "this #external needs its atoms"),
        ("#project t/1.", "this #project needs its atoms"),
        ("n(T) :- t(T). n(f(X)) :- n(X), X = 0.", "ever more terms"),
        ("n(0). n(X+500) :- n(X), t(T), X < T.", "what ends a recursion"),
    ],
)
def test_a_huge_total_that_must_be_grounded_says_why(rest, reason):
    run, totals, [message] = solved(WIDE + rest, opt_mode="ignore")
    first, rule, note = message.split("\n")
    assert run.last
    assert not totals
    assert first == "<string>:2:1: warning: every possible value of this total has to be grounded:"
    assert rule.strip() == WIDE.split("\n")[1]
    assert note.startswith("<string>:3:")
    assert reason in note
    assert solved(SMALL + rest, opt_mode="ignore")[1:] == ([], [])


def test_a_total_on_a_loop_says_why():
    [message] = solved(WIDE.replace("p(X) }", "p(X), X = 1..12 }") + "p(1) :- t(500).")[2]
    assert "depend on the head of its own rule" in message


@pytest.mark.parametrize(
    ("rest", "constants"),
    [
        ("#const b = a.", {}),
        ("", {"b": "a"}),
        ("c(a,1) :- c(b,_).", {}),
        ("d(K) :- c(K,_), K != a. c(a,1) :- d(_).", {}),
    ],
)
def test_a_loop_is_found_through_constants_and_other_rules(rest, constants):
    text = "{ p(1..2) }. c(a,X) :- p(X).\n%@lazy\nc(b,S) :- S = #max { C : c(a,C) }.\n"
    assert solved(text)[1]
    _, totals, [message] = solved(text + rest, constants=constants)
    assert not totals
    assert "depend on the head of its own rule" in message


def test_modes_that_need_the_atoms_get_them():
    run, totals, _ = solved(SMALL + "#show t/1.", enum_mode="brave")
    assert (len(run.last.atoms), totals) == (37, [])
    assert solved(SMALL + "#show t/1.", project="show", models=0)[0].answer_count == 37
    run, totals, _ = solved(SMALL + "#show p/1. :- t(T), T > 21.", enum_mode="brave")
    assert (sorted(run.last.atoms), len(totals)) == (["p(1)", "p(2)", "p(3)"], 1)


def test_a_repair_counts_the_totals_that_are_shown():
    earlier = ["p(1)", "p(2)", "t(21)"]
    assert solved(SMALL + ":- p(2).", repair=earlier)[0].costs == (3,)
    run, totals, _ = solved(SMALL + ":- p(2). #show p/1.", repair=earlier[:2])
    assert (run.costs, len(totals)) == ((1,), 1)
    assert "--repair need its atoms" in solved(WIDE, repair=["p(1)"])[2][0]


def test_assumptions():
    run, totals, _ = solved(SMALL, assumptions=["t(21)"], models=0)
    assert (run.answer_count, totals) == (2, [])
    run, totals, _ = solved(BASKET, assumptions=["not take(0)"])
    assert "take(0)" not in run.last.atoms
    assert totals


def test_a_warm_start_may_name_totals():
    best = solved(BASKET)[0].last
    run = hwasp.solve(text=BASKET, warm_start=best)
    assert next(run).costs == best.costs
    assert not run.finish().warnings()


@pytest.mark.parametrize("threads", [1, 2])
def test_a_driver_gets_the_atoms_that_it_asks_for(threads):
    class Reader(hwasp.Driver):
        signature, seen = "p/1", []

        def on_atoms(self, atoms):
            self.seen.append((len(atoms[self.signature]), sorted(atoms)))

    assert solved(SMALL, constraints=[Reader], threads=threads)[1]
    Reader.signature = "t/1"
    assert not solved(SMALL, constraints=[Reader], threads=threads)[1]
    assert threads > 1 or Reader.seen == [(8, ["p/1", "t/1"]), (37, ["p/1", "t/1"])]


def test_beside_integer_constraints_totals_are_grounded():
    run, totals, _ = solved(
        SMALL + "&dom { 0..9 } = x. &sum { x } >= 8 :- t(T), T > 245.", models=0
    )
    assert (run.answer_count, totals) == (255 * 10 + 2, [])


def test_a_race():
    run = solved(BASKET, threads=2, verify=True)[0]
    assert run.costs == (-BEST,)
    assert f"worth({BEST})" in run.last.atoms


def test_explain():
    text = BASKET + "least(a,10). least(b,31000).\n:- weight(W), least(K,L), W < L."
    found = solved(text, explain=True)[0].explanation.constraints
    assert [(each.line, each.values) for each in found] == [(4, {}), (8, {"K": "b", "L": 31000})]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("{ a; b }.\nt(T) :- T = #sum { 2000000000,a : a; 2000000000,b : b }. #show a/0.", 2),
        (SMALL + "u(T*10000000) :- t(T).", 3),
    ],
)
def test_a_total_beyond_32_bits_is_an_error(text, line):
    with pytest.raises(InputError, match=rf"<string>:{line}:1: error: integer overflow: a total"):
        solved(text, models=0)


def test_an_overflow_that_no_answer_has_is_none():
    run = solved(SMALL + "u(T*10000000) :- t(T). :- t(T), T > 210. #maximize { U : u(U) }.")[0]
    assert "u(2100000000)" in run.last.atoms


@pytest.mark.parametrize(
    ("rest", "fault"),
    [
        (":- t(T), T != 8.", "it is no answer"),
        ("#minimize { T : t(T) }. #show.", r"its costs are \[\d+\], not"),
        ("", r"it shows t\(\d+\), which does not follow"),
    ],
)
def test_verify_finds_a_wrong_total(monkeypatch, rest, fault):
    aggregate = Values.aggregate

    def one_too_many(self, function, rows):
        value = aggregate(self, function, rows)
        return value._replace(form=value.form + type(value.form)(1))

    monkeypatch.setattr(Values, "aggregate", one_too_many)
    with pytest.raises(VerificationError, match=fault):
        solved(SMALL + rest, verify=True)


def test_messages_are_gringos_own():
    text = "{ p(1..8) }. q(a).\nt(T) :- T = #sum { 7*X : p(X); X+1 : q(X) }, not r. s(Y/0) :- q(Y)."
    ours, gringos = (solved(text, lazy=mode)[2] for mode in ("auto", "no"))
    assert sorted(each.split(" ", 1)[1] for each in ours) == sorted(
        each.split(" ", 1)[1] for each in set(gringos)
    )
    assert {each for each in gringos if "X+1" not in each} <= set(ours)
    unsafe = SMALL + ":- t(T), T > U."
    with pytest.raises(InputError, match=r"<string>:3:1-16: error: unsafe variables"):
        solved(unsafe)


def test_statistics_and_report(tmp_path):
    (program := tmp_path / "basket.lp").write_text(BASKET)
    report = tmp_path / "report.html"
    out = run_inside(str(program), "--stats", "-q", f"--report={report}").out
    assert "Totals       : 2" in out
    assert f"basket.lp:3 : 1 (from 0 to {sum(price for _, price in ITEMS)})" in out
    page = report.read_text("utf-8")
    assert "worth(C) :- C = #sum" in page
    assert "#maximize { C : worth(C) }." in page
    assert "_hwasp" not in page
    tree = json.loads(run_inside(str(program), "--stats", "--outf=2").out)
    assert [total["Line"] for total in tree["Stats"]["Totals"]] == [2, 3]
