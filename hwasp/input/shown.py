"""The names that answers print, decoded only when asked for."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import overload

from hwasp.input.text import decode_bytes
from hwasp.vectors import IntVec, LongVec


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
        return decode_bytes(self.text[self.ends[index] : self.ends[index + 1]])


class DimacsNames(LazyNames):
    """Each literal is named by its number."""

    def __init__(self, literals: IntVec) -> None:
        self.literals = literals

    def __len__(self) -> int:
        return len(self.literals)

    def decode(self, index: int) -> str:
        return str(self.literals[index])


def recoded_name(text: bytes, size: int) -> bytes:
    """The name at the start of `text`, whose `size` may date from before the file was recoded."""
    words = text.split(b" ")
    for count in range(len(words) - 1):
        if words[-count - 1] == b"%d" % count:
            name = b" ".join(words[: -count - 1])
            decoded = decode_bytes(name)
            if size in (len(name), len(decoded), len(decoded.encode())):
                return name
    return text[:size]
