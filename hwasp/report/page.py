"""The report: one page with no script and no link, whose size does not grow with the run."""

from html import escape
from pathlib import Path
from string import Template

from hwasp.report import optimisation_part
from hwasp.report.charts import conflict_chart, depth_chart, duration
from hwasp.report.choice_tree import Turn
from hwasp.report.conflict_part import ROWS, argument_table, conflict_tables
from hwasp.report.digest import Digest
from hwasp.report.markup import Row, Share, Words, code, counted, percent, section, table

# How `page.html` starts, as has every report: only such a file is overwritten.
PAGE_START = '<!DOCTYPE html>\n<html lang="en"><meta name="generator" content="hwasp">'
OPENING_ROWS = 24
MOST_FIGURES = 100
CAUSES = {
    "time limit": "its time limit",
    "solve limit": "its limit of conflicts or restarts",
    "opt stop": f"an answer that was cheap enough for {code('--opt-stop')}",
    "opt gap": f"a gap that was small enough for {code('--opt-gap')}",
    "interrupted": "an interruption",
    "error": "an error",
}


def literal(turn: Turn) -> str:
    return turn.atom if turn.value else f"not {turn.atom}"


def findings(digest: Digest, turns: list[Turn]) -> list[str]:
    by_driver, by_default = digest.choices["driver"].total(), digest.choices["default"].total()
    status = digest.status or "The trace breaks off"
    lines = [
        f"<b>{escape(status)}</b> after {duration(digest.time)} of search: "
        f"{counted(digest.answers, 'answer')}, {counted(digest.conflicts, 'conflict')}, "
        f"{counted(digest.restarts, 'restart')}.",
    ]
    if digest.calls > 1:
        lines.append(
            f"The counts are sums over {counted(digest.calls, 'call')}. The result, the costs and "
            "the wrong turns are those of the last."
        )
    if cause := digest.cut_short:
        lines.append(f"The run was <b>cut short</b> by {CAUSES.get(cause) or escape(cause)}.")
    if digest.stalled:
        lines.append(
            "The driver <b>stalled</b> the search: it kept unrolling and found nothing better, "
            "so the default heuristic stepped in."
        )
    lines += optimisation_part.findings(digest)
    if by_driver:
        failed = percent(digest.failed_at_once.total(), by_driver)
        lines.append(
            f"The driver made {counted(by_driver, 'choice')}, of which {failed} failed at once. "
            f"The default heuristic made {by_default:,}."
        )
    else:
        lines.append(f"The default heuristic made {counted(by_default, 'choice')}.")
    if digest.unrolls or digest.fallbacks:
        lines.append(
            f"The driver asked for {counted(digest.unrolls, 'unroll')} and "
            f"{counted(digest.fallbacks, 'fallback')}."
        )
    if digest.conflicts >= 10:
        lines.append(
            f"Four fifths of the conflicts happened between depths {digest.conflict_depth(0.1):,} "
            f"and {digest.conflict_depth(0.9):,}."
        )
    if turns and not digest.history.rounds:  # a round is meant to leave the way to the best answer
        worst = max(turns, key=lambda turn: turn.conflicts)
        lines.append(
            f"The driver took {counted(len(turns), 'wrong turn')}. The costliest, "
            f"{code(literal(worst))} at depth {worst.depth:,}, stood through "
            f"{counted(worst.conflicts, 'conflict')}."
        )
    return lines


def turn_table(turns: list[Turn], conflicts: int) -> str:
    rows: list[Row] = [
        (literal(turn), [turn.number, turn.depth, turn.times, Share(turn.conflicts, conflicts)])
        for turn in turns
    ]
    return table(["Choice", "Number", "Depth", "Times", "Conflicts under it"], rows)


def wrong_turns(digest: Digest, turns: list[Turn]) -> str:
    conflicts = digest.conflicts
    if digest.target is None:
        note = (
            "There is no answer to hold the choices against. These are the driver's deepest "
            "choices that stood through at least a tenth of the conflicts."
        )
        lasting = digest.steps.tree.lasting(max(conflicts / 10, 1), conflicts)
        deepest = sorted(lasting, key=lambda turn: turn.depth)[-ROWS:]
        return section("Where it was stuck", note, turn_table(deepest, conflicts))
    note = (
        f"Choices of the driver that the {'best' if digest.target.costs else 'first'} answer "
        "contradicts, made while all its earlier choices still agreed with that answer."
    )
    return section("First wrong turns", note, turn_table(turns[:ROWS], conflicts))


def opening(digest: Digest) -> str:
    count = min(len(digest.steps.tree), OPENING_ROWS)
    turns = [digest.steps.tree.turn(index, digest.conflicts) for index in range(count)]
    most = max((turn.conflicts for turn in turns), default=0)
    rows: list[Row] = [
        (
            literal(turn),
            [turn.depth, Share(turn.conflicts, most), "undone" if turn.undone else "kept"],
        )
        for turn in turns
    ]
    note = "The driver's first choices, and the conflicts that happened while each one stood."
    return section("Opening", note, table(["Choice", "Depth", "Conflicts under it", "Fate"], rows))


def failed_choices(digest: Digest) -> str:
    made = digest.choices["driver"]
    rows: list[Row] = [
        (atom or "(unnamed)", [made[atom], Share(count, made[atom])])
        for atom, count in digest.failed_at_once.most_common(ROWS // 2)
    ]
    note = "Atoms on which a choice of the driver most often led straight to a conflict."
    return section("Failing at once", note, table(["Atom", "Chosen", "Failed"], rows))


def lazy_rules(digest: Digest) -> str:
    rows: list[Row] = [
        (
            f"{rule.place}  {rule.text}",
            [f"{'about ' * rule.is_estimated}{rule.instances:,}", Share(rule.used, rule.instances)],
        )
        for rule in digest.lazy_rules
    ]
    note = "These were never grounded. An instance is used when it propagates or fails."
    return section("Lazy rules", note, table(["Rule", "Instances", "Used"], rows))


def totals(digest: Digest) -> str:
    rows: list[Row] = [
        (f"{total.place}  {total.text}", [f"{figure:,}" for figure in total.figures])
        for total in digest.totals
    ]
    note = "The values of these aggregates were never grounded."
    return section("Totals", note, table(["Rule", "Totals", "From", "To"], rows))


def own_figures(digest: Digest) -> str:
    rows: list[Row] = [
        (name, [f"{value:,.6g}" if isinstance(value, float) else value, Words(driver)])
        for driver, figures in digest.figures.items()
        for name, value in figures.items()
    ]
    content = table(["Figure", "Value", Words("Driver")], rows[:MOST_FIGURES])
    return section("The drivers' own figures", f"From {code('get_statistics')}.", content)


def symmetries(digest: Digest) -> str:
    rows: list[Row] = [
        (", ".join([*terms[:ROWS], *["..."] * (len(terms) > ROWS)]) or "(no shown names)", [size])
        for size, terms in digest.symmetries[:ROWS]
    ]
    note = f"{counted(len(digest.symmetries), 'set')}. Proofs kept to one order of each."
    return section("Interchangeable things", note, table(["Terms", "Number"], rows))


def render(digest: Digest) -> str:
    turns, timeline = digest.wrong_turns(), digest.steps.timeline
    tables = [conflict_tables(digest)]
    if digest.choices["driver"]:
        beside = wrong_turns(digest, turns) + failed_choices(digest)
        tables.insert(0, f"{opening(digest)}<div>{beside}</div>")
    if digest.lazy_rules:
        tables.append(lazy_rules(digest))
    if digest.symmetries:
        tables.append(symmetries(digest))
    if digest.totals:
        tables.append(totals(digest))
    if any(digest.figures.values()):
        tables.append(own_figures(digest))
    pairs = [f'<div class="pair">{pair}</div>' for pair in tables]
    pairs.insert(1 + bool(digest.choices["driver"]), argument_table(digest))
    inputs = ", ".join(digest.inputs)
    if digest.constraints:
        inputs += f"; constrained by {', '.join(digest.constraints)}"
    if digest.seed is not None:
        inputs += f"; seed {digest.seed}"
    for driver, values in digest.parameters.items():
        if values:
            inputs += f"; {driver} with {', '.join(f'{k}={v}' for k, v in values.items())}"
    return Template(_beside_this("page.html")).substitute(
        title=escape(f"Search with {digest.driver or 'the default heuristic'}"),
        style=_beside_this("page.css"),
        inputs=escape(inputs),
        findings="".join(f"<li>{line}</li>" for line in findings(digest, turns)),
        optimisation=optimisation_part.sections(digest),
        depth_chart=depth_chart(timeline),
        slice_width=duration(timeline.width),
        conflict_chart=conflict_chart(timeline),
        tables="\n".join(pairs),
    )


def _beside_this(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")
