"""The names that answers print, decoded only when asked for."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import overload

from hwasp.vectors import LongVec


class LazyNames(Sequence[str]):
    @abstractmethod
    def decode(self, index: int) -> str:
        """Raises IndexError past the end."""

    @overload
    def __getitem__(self, index: int) -> str: ...

    @overload
    def __getitem__(self, index: slice) -> list[str]: ...

    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self.decode(place) for place in range(len(self))[index]]
        return self.decode(index if index >= 0 else index + len(self))


class ShownNames(LazyNames):
    """Name i is `text[ends[i] : ends[i + 1]]`."""

    def __init__(self, text: bytearray, ends: LongVec) -> None:
        self.text = text
        self.ends = ends

    def __len__(self) -> int:
        return len(self.ends) - 1

    def decode(self, index: int) -> str:
        return self.text[self.ends[index] : self.ends[index + 1]].decode()


class VariableNames(LazyNames):
    """The literals of a formula: 1, -1, 2, -2..., or with a prefix x1, -x1..."""

    def __init__(self, variables: int, prefix: str) -> None:
        self.variables = variables
        self.prefixes = prefix, f"-{prefix}"
        self.are_bits = False  # in the text output, as the MaxSAT evaluations ask

    def __len__(self) -> int:
        return 2 * self.variables

    def decode(self, index: int) -> str:
        if not 0 <= index < 2 * self.variables:
            raise IndexError(index)
        return f"{self.prefixes[index & 1]}{index // 2 + 1}"


def recoded_size(text: bytes, size: int) -> int:
    """The bytes of the name that begins `text`, whose `size` may count a code page's bytes.

    The shortest reading that leaves a condition wins: a longer one would end in a number of it.
    """
    for end in (size, len(text.decode(errors="ignore")[:size].encode())):
        numbers = text[end:].split()
        if (
            text[end : end + 1].isspace()
            and numbers[:1] == [b"%d" % (len(numbers) - 1)]
            and all(number.lstrip(b"+-").isdigit() for number in numbers)
        ):
            return end
    return size
