"""The little of gringo's syntax that must be read before clingo sees a text."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from hwasp.errors import InputError
from hwasp.input.text import CHUNK_SIZE, describe_character
from hwasp.pulse import Pulse, idle

STRING = r'"[^"\\\n]*(?:\\["\\n][^"\\\n]*)*"'
DIRECTIVES = ("#include", "#theory", "#script")
# Each token starts with one of few characters, so that the search runs quickly over the rest.
TOKEN = rf"{STRING}|%\*|%[^\n]*|#![^\n]*|#(?:include|program|script|theory)\b|[^\t\n -~]"
FOREIGN = re.compile(r"[^\t\n -~]")
IN_BLOCK_COMMENT = r"%\*|\*%|%[^\n]*"
SCRIPT = r"(?s)\s*\(\s*\w+\s*\).*?(?:#end|\Z)"
GAP = r"(?a)\s+|%\*|%[^\n]*"
WORD = rf"(?as){STRING}|[\w']+|."
ADVICE = {
    **dict.fromkeys("\u201c\u201d\u201e\u2018\u2019\u00ab\u00bb", 'strings take plain quotes (")'),
    **dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", "use a plain space"),
    **dict.fromkeys("\u2010\u2011\u2013\u2014\u2212", "use a plain hyphen (-)"),
}

# Most programs need none of these patterns, and start-up time counts.
_compiled: Callable[[str], re.Pattern[str]] = cache(re.compile)


class Directive(NamedTuple):
    keyword: str
    start: int
    end: int


def directives(text: str, name: str, pulse: Pulse = idle) -> Iterator[Directive]:
    """The keywords outside comments, strings and scripts. Refuses characters that gringo lacks."""
    if not (any(keyword in text for keyword in DIRECTIVES) or FOREIGN.search(text)):
        return
    search = _compiled(TOKEN).search
    position = pulsed = 0
    while match := search(text, position):
        token, position = match[0], match.end()
        if position > pulsed + CHUNK_SIZE:
            pulse()
            pulsed = position
        if token == "%*":
            position = _block_comment_end(text, position)
        elif token[0] == "#" and token[1] != "!":
            if token == "#script" and (script := _compiled(SCRIPT).match(text, position)):
                position = script.end()
            yield Directive(token, match.start(), position)
        elif token[0] not in '"%#':
            line = text.count("\n", 0, position) + 1
            column = match.start() - text.rfind("\n", 0, position)
            advice = ADVICE.get(token, "it may stand only in a string or a comment")
            raise InputError(
                f"{name}:{line}:{column}: error: unexpected {describe_character(token)}; {advice}"
            )


def words(text: str, position: int, count: int) -> tuple[list[str], int]:
    """The next `count` tokens, or all that are left, and where they end."""
    found: list[str] = []
    while len(found) < count:
        if gap := _compiled(GAP).match(text, position):
            position = _block_comment_end(text, gap.end()) if gap[0] == "%*" else gap.end()
        elif word := _compiled(WORD).match(text, position):
            found.append(word[0])
            position = word.end()
        else:
            break
    return found, position


def unquote(string: str) -> str:
    return re.sub(r"\\(.)", lambda escape: "\n" if escape[1] == "n" else escape[1], string[1:-1])


def _block_comment_end(text: str, position: int) -> int:
    depth = 1
    for mark in _compiled(IN_BLOCK_COMMENT).finditer(text, position):
        depth += {"%*": 1, "*%": -1}.get(mark[0], 0)
        if depth == 0:
            return mark.end()
    return len(text)
