"""A cursor over the numbers of a ground file, which knows the line and column to blame."""

from array import array
from collections.abc import Iterable

import cython

from hwasp.errors import InputError
from hwasp.text.decoding import describe_character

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
LARGEST_NUMBER = 9223372036854775799


class Scanner:
    """Every block ends in a newline, and only `more` moves past one, so no scan can overrun."""

    def __init__(self, blocks: Iterable[bytes], name: str) -> None:
        self.blocks = iter(blocks)
        self.name = name
        self.block = b""
        self.position = 0
        self.size = 0
        self.line = 1
        self.final_column = 1  # of the newline that ended the block before
        self.delimiters = b""  # what may follow a number, besides white space

    def refill(self) -> bool:
        if self.size:
            self.final_column = self.size - 1 - self.block.rfind(b"\n", 0, self.size - 1)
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

    def peek_second(self) -> int:
        """The byte after that of `peek`, which was no newline."""
        return self.data[self.position + 1]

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
            if character < 0 or self.delimiters.find(character) < 0:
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

    def skip_word(self, word: bytes) -> bool:
        """Move over `word` if the rest of the line begins with it."""
        self.peek()
        found = self.block.startswith(word, self.position)
        if found:
            self.position += len(word)
        return found

    def column(self) -> int:
        return self.position - self.block.rfind(b"\n", 0, self.position)

    def error_at(self, line: int, column: int, cause: str) -> InputError:
        return InputError(f"{self.name}:{line}:{column}: {cause}")

    def error(self, cause: str) -> InputError:
        return self.error_at(self.line, self.column(), cause)

    def number_error(self, cause: str) -> InputError:
        """Blames the number that was just read."""
        self.position = len(self.block[: self.position].rstrip(b"+-0123456789"))
        return self.error(cause)

    def truncated(self, missing: str, advice: str = "") -> InputError:
        cause = f"the input is truncated: {missing} is missing{advice}"
        if self.position < self.size:
            return self.error(cause)
        return self.error_at(max(self.line - 1, 1), self.final_column, cause)

    def token(self) -> bytes:
        return b"".join(self.rest_of_line().split(maxsplit=1)[:1])[:40]

    def unexpected(self, what: str) -> InputError:
        token = self.token().decode(errors="ignore")
        odd = [character for character in token if not " " <= character <= "~"]
        found = describe_character(odd[0]) if odd else f"'{token}'"
        column = self.column()
        if not token:
            found = "the end of the line"
            if self.position + 1 == self.size and not self.refill():
                found += "; the input is truncated"
        return self.error_at(self.line, column, f"expected {what}, found {found}")

    def bad_number(self, low: int, high: int, what: str) -> InputError:
        if self.token().rstrip(self.delimiters).removeprefix(b"-").removeprefix(b"+").isdigit():
            return self.unexpected(f"{what} from {low} to {high}")
        return self.unexpected(what)
