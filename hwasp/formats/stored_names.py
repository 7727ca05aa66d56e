"""The names of all atoms, as comments of aspif, so that any solver still reads the file.

Each predicate has one line: the mark, its signature, and in JSON the numbers of its atoms and a
column of values for each argument. A line is decoded only once a driver asks for it.
"""

import json
from array import array
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

from hwasp.errors import InputError
from hwasp.formats.numbering import Numbering
from hwasp.program.program import AtomNames
from hwasp.program.terms import Term

Table = dict[tuple[int | str, ...], int]


def name_lines(names: AtomNames, numbering: Numbering) -> Iterator[bytes]:
    for signature in names.signatures():
        table = names.by_signature(signature)
        columns = [[*map(numbering.number_of, table.values())], *zip(*table, strict=True)]
        yield f"10 hwasp-names {signature} {json.dumps(columns, separators=(',', ':'))}\n".encode()


class StoredNames:
    only_shown = False

    def __init__(self, lines: list[tuple[bytes, str]], numbering: Numbering) -> None:
        """Each line comes without its mark, and with the message for its being damaged."""
        self.numbering = numbering
        self.lines = {}
        for line, complaint in lines:
            signature, _, columns = line.partition(b" ")
            self.lines[signature.decode(errors="replace")] = columns, complaint

    def signatures(self) -> Sequence[str]:
        return list(self.lines)

    def by_signature(self, signature: str) -> Table:
        text, complaint = self.lines[signature]
        term = cache(lambda value: value if type(value) is int else Term(value))
        try:
            numbers, *columns = json.loads(text)
            if not numbers:
                return {}
            if min(array("i", numbers)) < 1 or len(columns) != int(signature.rpartition("/")[2]):
                raise ValueError
            terms = (map(term, column) for column in columns)
            keys = zip(*terms, strict=True) if columns else [()]
            atoms = map(self.numbering.find, numbers)
            return {key: atom for key, atom in zip(keys, atoms, strict=True) if atom}
        except (ValueError, TypeError, OverflowError, RecursionError):
            raise InputError(complaint) from None

    def name(self, atom: int) -> str | None:
        if atom not in self._keys:
            return None
        predicate, key = self._keys[atom]
        return f"{predicate}({','.join(map(str, key))})" if key else predicate

    @cached_property
    def _keys(self) -> dict[int, tuple[str, tuple[int | str, ...]]]:
        return {
            atom: (predicate, key)
            for signature in self.lines
            for predicate in [signature.rpartition("/")[0]]
            for key, atom in self.by_signature(signature).items()
        }
