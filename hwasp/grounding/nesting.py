"""Terms that are nested too deeply for gringo, which recurses on them."""

import re
import resource
from collections.abc import Iterator, Sequence
from itertools import accumulate

from hwasp.errors import InputError
from hwasp.grounding.grounder_main import STACK_SIZE
from hwasp.grounding.source_pieces import Piece
from hwasp.pulse import Pulse
from hwasp.text.lexing import bare_code

# With STACK_SIZE, gringo grounds every term up to the first depth, and none beyond the second.
SAFE_DEPTH = 100_000
HOPELESS_DEPTH = 2_000_000
STRIDE = 1 << 12
OPERATORS = "+-*/\\&?^~|"
# A stretch of a statement that is long enough to pass SAFE_DEPTH, where no pool breaks it.
LONG_STRETCH = rf"(?<![^.;])[^.;]{{{SAFE_DEPTH},}}"
TOO_DEEP = (
    f"nested too deeply; {SAFE_DEPTH:,} levels are safe, and `ulimit -s unlimited` allows more"
)


def refuse_hopeless_terms(pieces: Sequence[Piece], pulse: Pulse) -> None:
    """Save the seconds in which gringo would read such a term before it crashes.

    It is refused even where it would go unused, as in a `#const`.
    """
    if not 0 <= resource.getrlimit(resource.RLIMIT_STACK)[0] <= STACK_SIZE:
        return
    for piece in pieces:
        if _is_hopeless(piece.text):
            for line, stretch in _long_stretches(bare_code(piece.text, pulse)):
                if _is_hopeless(stretch):
                    raise _too_deep(piece, line)


def explain_crash(pieces: Sequence[Piece], pulse: Pulse) -> InputError:
    """Blame the statement whose parentheses and operators can nest deepest, if any can."""
    suspects = [
        (_parenthesis_depth(stretch) + sum(map(stretch.count, OPERATORS)), piece, line)
        for piece in pieces
        for line, stretch in _long_stretches(bare_code(piece.text, pulse))
    ]
    if suspects and (worst := max(suspects))[0] > SAFE_DEPTH:
        return _too_deep(*worst[1:])
    return InputError(f"the grounder crashed, most likely on a term that rules have {TOO_DEEP}")


def _too_deep(piece: Piece, line: int) -> InputError:
    return InputError(f"{piece.name}:{piece.line + line}:1: error: a term is {TOO_DEEP}")


def _long_stretches(code: str) -> Iterator[tuple[int, str]]:
    """Each with the count of lines before it."""
    code = code.replace("..", "+")
    line = counted = 0
    for match in re.finditer(LONG_STRETCH, code):
        stretch = match[0].lstrip()
        start = match.end() - len(stretch)
        line += code.count("\n", counted, start)
        counted = start
        yield line, stretch


def _is_hopeless(text: str) -> bool:
    return len(text) > 2 * HOPELESS_DEPTH and _parenthesis_depth(text) > HOPELESS_DEPTH


def _parenthesis_depth(text: str) -> int:
    """Short of the truth by at most STRIDE, and as fast as counting."""
    strides = (text[start : start + STRIDE] for start in range(0, len(text), STRIDE))
    return max(accumulate(stride.count("(") - stride.count(")") for stride in strides), default=0)
