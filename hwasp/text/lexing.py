"""The little of gringo's syntax that must be read before clingo sees a text."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain
from typing import TypeAlias

from hwasp.errors import InputError
from hwasp.pulse import Pulse, idle
from hwasp.text.decoding import CHUNK_SIZE, describe_character

STRING = r'"[^"\\\n]*(?:\\["\\n][^"\\\n]*)*"'
LAZY_MARK = "%@lazy"  # on a line of its own, before a rule
# What makes a text worth scanning, up to where it last occurs.
LANDMARKS = ("#include", "#theory", "#script", "%*")
# A malformed string takes the rest of its line, or each quote in it would start another search.
TOKEN = rf'{STRING}|(")[^\n]*|%\*|%[^\n]*|#![^\n]*|#(?:include|program|script|theory)\b|[^\t\n -~]'
FOREIGN = re.compile(r"[^\t\n -~]")
IN_BLOCK_COMMENT = r"%\*|\*%|%[^\n]*"
SCRIPT_HEADER = r"\s*\(\s*\w+\s*\)"
SIGNATURE = r"(?a)\s*(-?)\s*([_']*[a-z][\w']*)\s*/\s*(\d+|0[xob][\dA-Fa-f]+)\s*\."
GAP = r"(?a)\s+|%\*|%[^\n]*"
WORD = rf"(?as){STRING}|[\w']+|."
ADVICE = {
    **dict.fromkeys("\u201c\u201d\u201e\u2018\u2019\u00ab\u00bb", 'strings take plain quotes (")'),
    **dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", "use a plain space"),
    **dict.fromkeys("\u2010\u2011\u2013\u2014\u2212", "use a plain hyphen (-)"),
}

# Most programs need none of these patterns, and start-up time counts.
_compiled: Callable[[str], re.Pattern[str]] = cache(re.compile)

# Its text, start and end. Block comments, scripts and malformed strings give only their opening.
Token: TypeAlias = tuple[str, int, int]


def directives(text: str, name: str, pulse: Pulse = idle) -> Iterator[Token]:
    """The keywords outside comments, strings and scripts, as far as an `#include` may follow.

    Refuses characters that gringo lacks, and a comment or script that would run into the next file.
    """
    last = len(text) if FOREIGN.search(text) else max(map(text.rfind, LANDMARKS))
    if last < 0:
        return
    for token in _tokens(text, pulse):
        mark, start, end = token
        if start > last:
            return
        if end > len(text):
            cause = "this comment lacks its *%" if mark == "%*" else "this script lacks its #end"
        elif mark == '"' and (foreign := FOREIGN.search(text, start, end)):
            cause = 'this string lacks its closing ", or has a \\ that must be doubled'
            if foreign[0] in ADVICE:
                cause += f"; it holds {describe_character(foreign[0])}"
        elif mark[0] not in '"%#':
            cause = stray_character(mark)
        else:
            if mark[0] == "#" and mark[1] != "!":
                yield token
            continue
        line = text.count("\n", 0, start) + 1
        column = start - text.rfind("\n", 0, start)
        raise InputError(f"{name}:{line}:{column}: error: {cause}")


def stray_character(character: str) -> str:
    advice = ADVICE.get(character, "it may stand only in a string or a comment")
    return f"unexpected {describe_character(character)}; {advice}"


def bare_code(text: str, pulse: Pulse) -> str:
    """The text without its strings, comments and scripts, but with all its line ends."""
    parts: list[str] = []
    position = 0
    for mark, start, end in _tokens(text, pulse):
        if mark != "#program":
            parts += text[position:start], "\n" * text.count("\n", start, end)
            position = end
    return "".join([*parts, text[position:]])


def shown_signatures(text: str) -> Iterator[tuple[str, int, bool]]:
    """Of the `#show` statements for predicates. A bare one names the empty predicate."""
    position, last = 0, text.rfind("#show")
    for _, start, end in chain(_tokens(text, idle), [("", len(text), len(text))]):
        for show in _compiled("#show").finditer(text, position, start):
            if found := _compiled(SIGNATURE).match(text, show.end()):
                yield found[2], int(found[3], 0), not found[1]
            elif words(text, show.end(), 1)[0] == ["."]:
                yield "", 0, True
        if (position := end) > last:
            return


def words(text: str, position: int, count: int) -> tuple[list[str], int]:
    """The next `count` tokens, or all that are left, and where they end."""
    found: list[str] = []
    while len(found) < count:
        if gap := _compiled(GAP).match(text, position):
            position = block_comment_end(text, gap.end()) if gap[0] == "%*" else gap.end()
        elif word := _compiled(WORD).match(text, position):
            found.append(word[0])
            position = word.end()
        else:
            break
    return found, position


def unquote(string: str) -> str:
    return re.sub(r"\\(.)", lambda escape: "\n" if escape[1] == "n" else escape[1], string[1:-1])


def _tokens(text: str, pulse: Pulse) -> Iterator[Token]:
    """A comment or script that is never closed ends beyond the text."""
    search = _compiled(TOKEN).search
    end = pulsed = 0
    while match := search(text, end):
        mark, end = match[1] or match[0], match.end()
        if end > pulsed + CHUNK_SIZE:
            pulse()
            pulsed = end
        if mark == "%*":
            end = block_comment_end(text, end)
        elif mark == "#script" and _compiled(SCRIPT_HEADER).match(text, end):
            closing = text.find("#end", end)
            end = (len(text) if closing < 0 else closing) + len("#end")
        yield mark, match.start(), end


def block_comment_end(text: str, position: int) -> int:
    depth = 1
    for mark in _compiled(IN_BLOCK_COMMENT).finditer(text, position):
        depth += {"%*": 1, "*%": -1}.get(mark[0], 0)
        if depth == 0:
            return mark.end()
    return len(text) + len("*%")
