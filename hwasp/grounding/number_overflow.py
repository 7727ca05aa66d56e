"""Numbers beyond 32 bits, which gringo would wrap around without a word."""

import re

from hwasp.errors import InputError
from hwasp.program.constants import MAX_INT
from hwasp.pulse import Pulse, idle
from hwasp.text.lexing import STRING, bare_code

DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)
# It begins with a set of characters, which makes the search quick.
LONG_NUMBER = r"[0-9](?<![\w'].)(?:[0-9]{9,}|(?<=0)(?:x[0-9A-Fa-f]{8,}|o[0-7]{11,}|b[01]{32,}))"
# Only a minus that has nothing to subtract from is a sign.
SIGN = r"(?:^|[^\w'\s)|]|\bnot)\s*-\s*$"
SIGN_REACH = 80


def refuse_large_numbers(text: str, name: str, line: int = 1, pulse: Pulse = idle) -> None:
    """`line` is that on which the text begins."""
    if found := large_number(text, pulse):
        digits, lines_before = found
        raise InputError(
            f"{name}:{max(1, line + lines_before)}: error: {digits:.40} exceeds gringo's 32 bits;"
            " use a coarser unit, or a string if it is only a name"
        )


def large_number(text: str, pulse: Pulse = idle) -> tuple[str, int] | None:
    """The first one, and the count of lines before it."""
    # Each test is dearer than the one before, and most texts fail the first.
    if not (_may_have_one(text) and _may_have_one(re.sub(STRING, "", text))):
        return None
    code = bare_code(text, pulse)
    for match in re.finditer(LONG_NUMBER, code):
        digits, start = match[0], match.start()
        value = int(digits[:11]) if digits.isdigit() else int(digits, 0)
        if value > MAX_INT:
            if value > MAX_INT + 1 or not re.search(SIGN, code[max(start - SIGN_REACH, 0) : start]):
                return digits, code.count("\n", 0, start)
    return None


def _may_have_one(text: str) -> bool:
    return "0x" in text or b"0" * 10 in text.encode().translate(DIGITS_TO_ZERO)
