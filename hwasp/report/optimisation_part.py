"""What the report says of an optimisation: the costs over time, and what paid."""

from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape

from hwasp.engine.gap import gap_of, gap_text
from hwasp.report.charts import duration
from hwasp.report.cost_chart import CostChart
from hwasp.report.cost_history import CostHistory, Costs, Finds
from hwasp.report.digest import Digest
from hwasp.report.markup import Part, Row, Share, Words, code, counted, section, table

MOST_PRIORITIES = 6
MOST_KINDS = 20
TURNS = {
    "complete search": "Searches everything for a better answer",
    "cores": "Finds costs that cannot all be avoided, or values that are too low for an integer",
    "relaxation": "Counts with a linear program, and searches where that points",
    "neighbourhoods": "Keeps most of the best answer, and searches the rest",
}
# What each kind of neighbourhood leaves open.
NEIGHBOURHOODS = {
    "driver": "What your driver's get_neighbourhood does not keep",
    "random": "True atoms, drawn at random",
    "window": "True atoms that were grounded one after another",
    "linked": "True atoms that rules link to some cost",
    "region": "True and false atoms that rules link to some cost",
    "constants": "Shown atoms that mention the same few constants",
    "arguments": "Shown atoms that agree in an argument, such as a day",
    "unpaid": "All atoms, but most costs avoided so far must stay so",
    "period": "The order of integers whose values lie close together",
    "integers": "The order of a few integers among all others",
    "values": "The values of a few integers",
}
STYLES = {"complete search": "default", "cores": "both", "driver": "driver"}
LEGEND = {
    "default": "complete search",
    "both": "cores",
    "answer": "hwasp's neighbourhoods",
    "driver": "the driver's neighbourhoods",
}


def family(finder: str) -> str:
    """`driver` for each kind that a driver has named."""
    return finder.partition(": ")[0]


def is_neighbourhood(history: CostHistory, finder: str) -> bool:
    return family(finder) in NEIGHBOURHOODS or finder in history.rounds


def costs_text(costs: Costs) -> str:
    shown = " ".join(map(str, costs[: 2 * MOST_PRIORITIES]))
    return shown + " …" * (len(costs) > 2 * MOST_PRIORITIES)


def finder_text(history: CostHistory, finder: str) -> str:
    if finder == "driver":
        return "the driver's neighbourhood"
    if finder.startswith("driver: "):
        return f"the driver's neighbourhood “{finder.removeprefix('driver: ')}”"
    return f"the neighbourhood “{finder}”" if is_neighbourhood(history, finder) else finder


def findings(digest: Digest) -> list[str]:
    history, lines = digest.history, []
    if history.answers:
        time, costs, finder = history.answers[-1]
        by = finder and f" by {escape(finder_text(history, finder))}"
        lines.append(f"The best answer costs <b>{costs_text(costs)}</b>.")
        lines[-1] += f" It was found{by} after {duration(time)}."
    if history.lower and history.lower != history.best:
        doubt = ", so a better one may exist" if history.answers else ""
        lines.append(f"The lower bound is <b>{costs_text(history.lower)}</b>{doubt}.")
        if gap := gap_of(history.best, history.lower):
            lines[-1] += f" The gap is <b>{escape(gap_text(gap))}</b>."
    if gain := digest.relaxation_gain:
        lines.append(f"The linear relaxation raised the lower bound by {gain:,}.")
    finders = Counter(point.finder for point in history.latest_answers if point.finder)
    if finders.total() > 2:
        leaders = ", ".join(
            f"{count} from {escape(finder_text(history, finder))}"
            for finder, count in finders.most_common(3)
        )
        lines.append(f"Of the last {counted(finders.total(), 'better answer')}: {leaders}.")
    return lines


def priority_name(digest: Digest, rank: int) -> str:
    """The first release's traces do not name the priorities."""
    return f"@{digest.priorities[rank]}" if rank < len(digest.priorities) else f"#{rank + 1}"


def cost_charts(digest: Digest) -> str:
    history = digest.history

    def style_of(finder: str) -> str:
        usual = "answer" if is_neighbourhood(history, finder) else "other"
        return STYLES.get(family(finder), usual)

    count = len(history.best or history.lower)
    charts = []
    for rank in range(min(count, MOST_PRIORITIES)):
        chart = CostChart(digest.steps.timeline, history, rank, 260 if count == 1 else 130)
        remarks = [f"<b>Priority {priority_name(digest, rank)}</b>"] * (count > 1)
        remarks += [f"best {costs[rank]:,}" for costs in [history.best] if costs]
        remarks += [f"lower bound {costs[rank]:,}" for costs in [history.lower] if costs]
        remarks += ["the bound lies below the chart"] * chart.hides_bound
        remarks += ["logarithmic scale"] * chart.is_compressed
        charts.append(f'<p class="note">{" · ".join(remarks)}</p>')
        charts.append(chart.svg("Costs over time", chart.marks(style_of)))
    used = set(map(style_of, history.finds))
    note = "The solid line is the best answer so far; no answer is cheaper than the dashed one."
    if count > 1:
        note += " A priority's bound holds once those above it are optimal."
    if count > MOST_PRIORITIES:
        note += f" These are the highest of {count:,} priorities."
    note += "<br>" + " ".join(
        f'<span class="{style}">●</span> {text}' for style, text in LEGEND.items() if style in used
    )
    return section("Costs", note, "".join(charts))


def charge_table(digest: Digest) -> str:
    rows: list[Row] = []
    best = list(zip(digest.priorities, digest.history.best, strict=False))
    for priority, total in best[:MOST_PRIORITIES] if digest.charges else ():
        charges = [each for each in digest.charges if each.priority == priority]
        charges.sort(key=lambda each: -abs(each.cost))
        listed, whole = charges[:MOST_KINDS], sum(abs(each.cost) for each in charges)
        for place, text, _, cost, tuples in listed:
            line = place.rpartition("/")[2].rpartition(":")[0]
            rows.append((line, [Words(text), priority, tuples, cost, Part(abs(cost), whole)]))
        if rest := total - sum(each.cost for each in listed):
            rows.append(("(others)", ["", priority, "", rest, ""]))
    note = (
        "What each statement charges the best answer. A share is that of its priority, with "
        "rewards counted like costs."
    )
    headings = ["Line", Words("Statement"), "Priority", "Tuples", "Cost", "Share"]
    return section("Where the cost comes from", note, table(headings, rows)) if rows else ""


def payoff(digest: Digest, finders: Iterable[str]) -> Sequence[Share | str]:
    """The cells for better answers, cost gained and the time of the last one."""
    all_finds = digest.history.finds
    finds = [all_finds.get(finder, Finds()) for finder in finders]
    answers = sum(each.answers for each in finds)
    gains = sorted(sum((each.gains for each in finds), Counter[int]()).items())
    has_ranks = len(digest.history.best) > 1
    gained = ", ".join(
        f"{gain:,}" + f"\N{NO-BREAK SPACE}{priority_name(digest, rank)}" * has_ranks
        for rank, gain in gains[:MOST_PRIORITIES]
    )
    latest = duration(max(each.latest for each in finds)) if answers else ""
    return Share(answers, sum(each.answers for each in all_finds.values())), gained, latest


def turn_table(digest: Digest) -> str:
    history = digest.history
    finders: dict[str, list[str]] = {kind: [] for kind in history.turns}
    for finder in filter(None, history.finds):
        kind = "neighbourhoods" if is_neighbourhood(history, finder) else finder
        finders.setdefault(kind, []).append(finder)
    steps = sum(work.steps for work in history.turns.values())
    rows: list[Row] = []
    for kind in list(finders)[:MOST_KINDS]:
        work = history.turns[kind]
        effort = work.count, Part(work.steps, steps)
        paid = payoff(digest, finders[kind])
        rows.append((kind, [Words(TURNS.get(kind, "")), *effort, *paid, work.raised_bound]))
    note = (
        "The optimiser gives turns to these searches, and more to one that pays. Effort is the "
        "share of the solver's steps. Early answers gain the most, so see also who found the last."
    )
    headings = ["Search", Words("What it does"), "Turns", "Effort", "Better answers"]
    headings += ["Cost gained", "Last at", "Raised the bound"]
    return section("What paid", note, table(headings, rows)) if rows else ""


def neighbourhood_table(digest: Digest) -> str:
    history = digest.history
    kinds = {*history.rounds, *(kind for kind in history.finds if family(kind) in NEIGHBOURHOODS)}
    steps = sum(work.steps for work in history.rounds.values())
    rows: list[Row] = []
    for kind in sorted(kinds, key=lambda k: (-history.finds.get(k, Finds()).answers, k)):
        work = history.rounds[kind]
        effort = work.count, Part(work.steps, steps)
        outcome = *payoff(digest, [kind]), Part(work.exhausted, work.count)
        rows.append((kind, [Words(NEIGHBOURHOODS.get(family(kind), "")), *effort, *outcome]))
    note = (
        "A round leaves a part of the best answer open, and searches it briefly. It is exhausted "
        "if it shows that nothing better is left there. A kind that finds little leaves too little "
        "open if it is nearly always exhausted, and too much if hardly ever."
    )
    headings = ["Kind", Words("What it leaves open"), "Rounds", "Effort", "Better answers"]
    headings += ["Cost gained", "Last at", "Exhausted"]
    return section("Neighbourhoods", note, table(headings, rows[:MOST_KINDS])) if rows else ""


def answer_table(history: CostHistory) -> str:
    rows: list[Row] = [
        (costs_text(costs), [Words(finder_text(history, finder)), duration(time)])
        for time, costs, finder in reversed(history.latest_answers)
    ]
    count = sum(finds.answers for finds in history.finds.values())
    note = "The best comes first."
    if count > len(rows):
        note += f" These are the last of {count:,}; {code('--trace')} names the finder of each."
    return section("Better answers", note, table(["Costs", Words("Found by"), "At"], rows))


def sections(digest: Digest) -> str:
    if not digest.history:
        return ""
    tables = turn_table(digest) + neighbourhood_table(digest)
    answers = answer_table(digest.history) if tables else ""
    return cost_charts(digest) + charge_table(digest) + tables + answers
