"""Tables and sections. What goes into a cell is escaped; titles, headings and notes are HTML."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple, TypeAlias


class Share(NamedTuple):
    """A count, drawn with a bar for its share of the whole."""

    part: int
    whole: int


class Part(Share):
    """A share that is written as a percentage."""


class Words(str):
    """A cell or a heading that is set flush left."""


Row: TypeAlias = tuple[str, Sequence[Share | int | str]]


def code(text: str) -> str:
    return f"<code>{escape(text)}</code>"


def percent(part: int, whole: int) -> str:
    return f"{part / max(whole, 1):.0%}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def cell(value: Share | int | str) -> str:
    if isinstance(value, Share):
        bar = f"linear-gradient(to left, #8885 {percent(*value)}, transparent 0)"
        text = percent(*value) if isinstance(value, Part) else f"{value.part:,}"
        return f'<td style="background: {bar}">{text}</td>'
    text = f"{value:,}" if isinstance(value, int) else escape(value)
    return f"<td{_alignment(value)}>{text}</td>"


def _alignment(value: object) -> str:
    return ' class="words"' if isinstance(value, Words) else ""


def table(headings: Sequence[str], rows: Iterable[Row]) -> str:
    body = "".join(f"<tr><td>{code(name)}</td>{''.join(map(cell, row))}</tr>" for name, row in rows)
    head = "".join(f"<th{_alignment(heading)}>{heading}</th>" for heading in headings)
    return f"<table><tr>{head}</tr>{body}</table>" if body else "<p>None.</p>"


def section(title: str, note: str, content: str) -> str:
    return f'<section><h2>{title}</h2><p class="note">{note}</p>{content}</section>\n'
