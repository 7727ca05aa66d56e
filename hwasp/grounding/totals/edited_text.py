"""A program's text with additions, in which all that the user wrote stays on its line."""

import re
from collections import defaultdict
from typing import NamedTuple

from hwasp.grounding.lazy.outline import Statement
from hwasp.text.lexing import LAZY_MARK

LOCATION = re.compile(r"<(?:block|string)>:(\d+):(\d+)(?:-(?:(\d+):)?(\d+))?")


class Addition(NamedTuple):
    column: int  # of the user's text that follows it
    size: int  # in bytes, as gringo counts columns
    origin: Statement


def blank(text: str) -> str:
    return re.sub(rb"[^\n]", b" ", text.encode()).decode()


class EditedText:
    def __init__(self, source: str) -> None:
        self.source = source
        self.edits: list[tuple[int, int, str]] = []
        self.additions: dict[int, list[Addition]] = defaultdict(list)  # by line

    def add(self, origin: Statement, offset: int, text: str) -> None:
        """At an offset in the statement. The text has no line break."""
        before = origin.text[:offset]
        column = len(before.rpartition("\n")[2].encode()) + (1 if "\n" in before else origin.column)
        self.edits.append((origin.start + offset, origin.start + offset, text))
        additions = self.additions[origin.line + before.count("\n")]
        additions.append(Addition(column, len(text.encode()), origin))
        additions.sort(key=lambda addition: addition.column)

    def replace(self, origin: Statement, text: str) -> None:
        self.add(origin, 0, text)
        self.edits.append((origin.start, origin.start + len(origin.text), blank(origin.text)))
        self.unmark(origin)

    def unmark(self, origin: Statement) -> None:
        if origin.is_marked:
            for mark in re.finditer(LAZY_MARK, self.source[: origin.start]):
                start = mark.start()
            self.edits.append((start + 1, start + 2, " "))

    def text(self) -> str:
        parts: list[str] = []
        position = 0
        for start, end, text in sorted(self.edits, key=lambda edit: edit[:2]):
            parts += self.source[position:start], text
            position = end
        return "".join([*parts, self.source[position:]])

    def locate(self, line: int, column: int) -> int | Statement:
        """The user's column, or the statement for which the text there was added."""
        for addition in self.additions.get(line, ()):
            if column < addition.column:
                break
            if column < addition.column + addition.size:
                return addition.origin
            column -= addition.size
        return column

    def is_about_addition(self, message: str) -> bool:
        found = LOCATION.match(message)
        return bool(found) and not isinstance(self.locate(int(found[1]), int(found[2])), int)  # type: ignore[index]

    def restore(self, message: str) -> str:
        """A message of gringo's, with the user's columns."""
        return LOCATION.sub(self._true_location, message)

    def _true_location(self, location: re.Match[str]) -> str:
        line, column, last_line, last_column = location.groups()
        start = self.locate(int(line), int(column))
        if not isinstance(start, int):
            return start.place()
        place = f"{location[0].partition(':')[0]}:{line}:{start}"
        end = last_column and self.locate(int(last_line or line), int(last_column) - 1)
        return (
            f"{place}-{f'{last_line}:' * bool(last_line)}{end + 1}"
            if isinstance(end, int)
            else place
        )
