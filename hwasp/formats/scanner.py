"""A cursor over the numbers of a ground file, which knows the line to blame."""

from array import array
from collections.abc import Iterable

import cython

from hwasp.errors import InputError
from hwasp.text.decoding import decode_bytes, describe_character

if not cython.compiled:
    from hwasp.native import bytes_of

NEWLINE = 10
SPACE = 32
TAB = 9
MINUS = 45
PLUS = 43
ZERO = 48
NINE = 57
# One more digit still fits 64 bits.
LARGEST_PREFIX = 922337203685477579


class Scanner:
    """Every block ends in a newline, and only `more` moves past one, so no scan can overrun."""

    def __init__(self, blocks: Iterable[bytes], name: str) -> None:
        self.blocks = iter(blocks)
        self.name = name
        self.block = b""
        self.position = 0
        self.size = 0
        self.line = 1

    def refill(self) -> bool:
        self.block = next(self.blocks, b"")
        self.store = array("b", self.block or b"\n")
        self.data = bytes_of(self.store)
        self.position = 0
        self.size = len(self.block)
        return self.size > 0

    def more(self) -> bool:
        """Move to the next token, on whichever line; false at the end of the input."""
        while self.position < self.size or self.refill():
            if self.peek() != NEWLINE:
                return True
            self.position += 1
            self.line += 1
        return False

    def expect_more(self, missing: str) -> None:
        if not self.more():
            raise self.truncated(missing)

    def peek(self) -> int:
        """Move to the next token of this line, or to its newline, and return the first byte."""
        character = self.data[self.position]
        while character == SPACE or character == TAB:
            self.position += 1
            character = self.data[self.position]
        return character

    def at_line_end(self) -> bool:
        return self.peek() == NEWLINE

    def end_line(self) -> None:
        if not self.at_line_end():
            raise self.unexpected("the end of the line")

    def number(self, low: int, high: int, what: str) -> int:
        """The next token of this line, which must be an integer from `low` to `high`."""
        character = self.peek()
        negative = character == MINUS
        data = self.data
        first = self.position + 1 if negative or character == PLUS else self.position
        position = first
        character = data[position]
        value = 0
        while ZERO <= character <= NINE and value <= LARGEST_PREFIX:
            value = value * 10 + (character - ZERO)
            position += 1
            character = data[position]
        if negative:
            value = -value
        if character != SPACE and character != NEWLINE and character != TAB:
            raise self.bad_number(low, high, what)
        if position == first or value < low or value > high:
            raise self.bad_number(low, high, what)
        self.position = position
        return value

    def rest_of_line(self) -> bytes:
        """What lies before the newline. The cursor stays."""
        end = self.position
        while self.data[end] != NEWLINE:
            end += 1
        return self.block[self.position : end]

    def skip(self, count: int) -> None:
        """Move over `count` bytes of `rest_of_line`."""
        self.position += count

    def skip_line(self) -> None:
        while self.data[self.position] != NEWLINE:
            self.position += 1

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.name}:{self.line}: {cause}")

    def truncated(self, missing: str, advice: str = "") -> InputError:
        place = f"{self.name}:{max(self.line - 1, 1)}"
        return InputError(f"{place}: the input is truncated: {missing} is missing{advice}")

    def token(self) -> bytes:
        return b"".join(self.rest_of_line().split(maxsplit=1)[:1])[:40]

    def unexpected(self, what: str) -> InputError:
        token = decode_bytes(self.token())
        odd = [character for character in token if not " " <= character <= "~"]
        found = describe_character(odd[0]) if odd else f"'{token}'"
        if not token:
            found = "the end of the line"
            if self.position + 1 == self.size and not self.refill():
                found += "; the input is truncated"
        return self.error(f"expected {what}, found {found}")

    def bad_number(self, low: int, high: int, what: str) -> InputError:
        if self.token().removeprefix(b"-").isdigit():
            return self.unexpected(f"{what} from {low} to {high}")
        return self.unexpected(what)
