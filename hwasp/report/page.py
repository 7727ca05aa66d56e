"""The report: one page with no script and no link, whose size does not grow with the run."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple, TypeAlias

from hwasp.report.charts import conflict_chart, depth_chart, duration
from hwasp.report.choice_tree import Turn
from hwasp.report.digest import Digest

PAGE_START = '<!DOCTYPE html>\n<html lang="en"><meta name="generator" content="hwasp">'
POLICY = "default-src 'none'; style-src 'unsafe-inline'"
ROWS = 12
OPENING_ROWS = 24
STYLE = """
:root { color-scheme: light dark; --faint: #8884; --driver: #d9730d; --default: #2b7bba; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 1040px; margin: 24px auto;
  padding: 0 16px; }
h1 { font-size: 24px; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 17px; margin: 24px 0 2px; }
p { margin: 4px 0; }
ul { margin: 12px 0; padding: 10px 16px 10px 32px; background: #8881; border-radius: 6px; }
.note { opacity: 0.75; font-size: 13px; overflow-wrap: anywhere; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr));
  gap: 0 36px; }
table { border-collapse: collapse; width: 100%; font-size: 13px; }
th, td { padding: 2px 6px; text-align: right; border-bottom: 1px solid var(--faint); }
th:first-child, td:first-child { text-align: left; }
code { overflow-wrap: anywhere; }
svg { width: 100%; font-size: 12px; }
text { fill: currentColor; }
rect { shape-rendering: crispEdges; }
.grid { stroke: var(--faint); }
.driver { color: var(--driver); }
.default { color: var(--default); }
.both { color: #8f6bb8; }
.answer { color: #2e9e55; }
rect, circle { fill: currentColor; }
"""
LEGEND = (
    '<span class="driver">■</span> driver <span class="default">■</span> default heuristic '
    '<span class="both">■</span> both <span class="answer">●</span> answer'
)


class Share(NamedTuple):
    """A count, drawn with a bar for its share of the whole."""

    part: int
    whole: int


Row: TypeAlias = tuple[str, Sequence[Share | int | str]]


def code(text: str) -> str:
    return f"<code>{escape(text)}</code>"


def literal(turn: Turn) -> str:
    return turn.atom if turn.value else f"not {turn.atom}"


def percent(part: int, whole: int) -> str:
    return f"{part / max(whole, 1):.0%}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def cell(value: Share | int | str) -> str:
    if isinstance(value, Share):
        bar = f"linear-gradient(to left, #8885 {percent(*value)}, transparent 0)"
        return f'<td style="background: {bar}">{value.part:,}</td>'
    return f"<td>{value:,}</td>" if isinstance(value, int) else f"<td>{escape(value)}</td>"


def table(headings: Sequence[str], rows: Iterable[Row]) -> str:
    body = "".join(f"<tr><td>{code(name)}</td>{''.join(map(cell, row))}</tr>" for name, row in rows)
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    return f"<table><tr>{head}</tr>{body}</table>" if body else "<p>None.</p>"


def section(title: str, note: str, content: str) -> str:
    return f'<section><h2>{title}</h2><p class="note">{note}</p>{content}</section>\n'


def predicate_of(atom: str) -> str:
    name, bracket, arguments = re.sub(r'"(?:[^"\\]|\\.)*"', "_", atom).partition("(")
    arity, nesting = int(bool(bracket)), 0
    for character in arguments:
        nesting += (character == "(") - (character == ")")
        arity += character == "," and nesting == 0
    return f"{name}/{arity}" if name and name != "_" else atom


def by_predicate(counts: Counter[str]) -> Counter[str]:
    sums: Counter[str] = Counter()
    for atom, count in counts.items():
        sums[predicate_of(atom)] += count
    return sums


def findings(digest: Digest, turns: list[Turn]) -> list[str]:
    by_driver, by_default = digest.choices["driver"].total(), digest.choices["default"].total()
    status = digest.status or "The trace breaks off"
    lines = [
        f"<b>{escape(status)}</b> after {duration(digest.time)} of search: "
        f"{counted(digest.answers, 'answer')}, {counted(digest.conflicts, 'conflict')}, "
        f"{counted(digest.restarts, 'restart')}.",
    ]
    if digest.driver:
        failed = percent(digest.failed_at_once.total(), by_driver)
        lines.append(
            f"The driver made {counted(by_driver, 'choice')}, of which {failed} failed at once. "
            f"The default heuristic made {by_default:,}."
        )
    else:
        lines.append(f"The default heuristic made {counted(by_default, 'choice')}.")
    if digest.conflicts >= 10:
        lines.append(
            f"Four fifths of the conflicts happened between depths {digest.conflict_depth(0.1):,} "
            f"and {digest.conflict_depth(0.9):,}."
        )
    if turns:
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
        lasting = digest.tree.lasting(max(conflicts / 10, 1), conflicts)
        deepest = sorted(lasting, key=lambda turn: turn.depth)[-ROWS:]
        return section("Where it was stuck", note, turn_table(deepest, conflicts))
    note = (
        f"Choices of the driver that the {'best' if digest.target.costs else 'first'} answer "
        "contradicts, made while all its earlier choices still agreed with that answer."
    )
    return section("First wrong turns", note, turn_table(turns[:ROWS], conflicts))


def opening(digest: Digest) -> str:
    count = min(len(digest.tree), OPENING_ROWS)
    turns = [digest.tree.turn(index, digest.conflicts) for index in range(count)]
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


def conflict_tables(digest: Digest) -> str:
    counts = [digest.in_conflicts, digest.choices["driver"], digest.choices["default"]]

    def ranking(kind: str, tallies: list[Counter[str]], whole: int, note: str) -> str:
        involved, by_driver, by_default = tallies
        rows: list[Row] = [
            (name, [Share(count, whole), by_driver[name], by_default[name]])
            for name, count in involved.most_common(ROWS)
        ]
        headings = [kind, "In conflicts", "Driver chose", "Default chose"]
        return section(f"{kind}s most often in conflicts", note, table(headings, rows))

    atoms = ranking("Atom", counts, digest.conflicts, "The bar is the share of all conflicts.")
    sums = [by_predicate(count) for count in counts]
    return atoms + ranking("Predicate", sums, sums[0].total(), "Sums over their atoms.")


def render(digest: Digest) -> str:
    turns = digest.wrong_turns()
    title = escape(f"Search with {digest.driver or 'the default heuristic'}")
    timeline = digest.timeline
    parts = [
        PAGE_START,
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        f"<title>{title}</title><style>{STYLE}</style>",
        f'<h1>{title}</h1><p class="note">{escape(", ".join(digest.inputs))}</p>',
        f"<ul>{''.join(f'<li>{line}</li>' for line in findings(digest, turns))}</ul>",
        section("Depth", f"How many choices stood. {LEGEND}", depth_chart(timeline)),
        section("Conflicts", f"In each {duration(timeline.width)}.", conflict_chart(timeline)),
    ]
    if digest.driver:
        beside = wrong_turns(digest, turns) + failed_choices(digest)
        parts.append(f'<div class="pair">{opening(digest)}<div>{beside}</div></div>')
    parts.append(f'<div class="pair">{conflict_tables(digest)}</div></html>\n')
    return "\n".join(parts)
