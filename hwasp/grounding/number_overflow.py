"""Numbers beyond 32 bits, which gringo wraps around without a word."""

import re

from hwasp.grounding.source_pieces import Piece
from hwasp.program.constants import MAX_INT
from hwasp.pulse import Pulse
from hwasp.text.lexing import STRING, bare_code

DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)
# At least 2,000,000,000. It begins with a set of characters, which makes the search quick.
LARGE_NUMBER = r"[1-9](?<![\w'].)(?:[0-9]{10,}|(?<!1)[0-9]{9})"


def wrapping_warning(piece: Piece, pulse: Pulse) -> str | None:
    """About the first such number of a piece."""
    # Each test is dearer than the one before, and most texts fail the first.
    if not _has_ten_digits(piece.text):
        return None
    unquoted = re.sub(STRING, "", piece.text)
    if not (_has_ten_digits(unquoted) and re.search(LARGE_NUMBER, unquoted)):
        return None
    code = bare_code(piece.text, pulse)
    for match in re.finditer(LARGE_NUMBER, code):
        digits = match[0][:40]
        if int(digits) > MAX_INT + code.endswith("-", 0, match.start()):
            line = piece.line + code.count("\n", 0, match.start())
            return f"{piece.name}:{line}: warning: {digits} exceeds 32 bits and wraps around"
    return None


def _has_ten_digits(text: str) -> bool:
    return b"0" * 10 in text.encode().translate(DIGITS_TO_ZERO)
