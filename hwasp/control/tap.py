"""What the grounder puts out, as aspif in memory. A shown symbol's name is a code for it."""

import sys
from array import array
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import clingo

from hwasp.grounding.aspif_writer import Sample, Sampler
from hwasp.grounding.symbols import wrap
from hwasp.program import constants as codes
from hwasp.program.shown_names import LazyNames, ShownNames

BLOCK_SIZE = 1 << 20  # the scanner copies each block
CODE_BYTES = 9
Literals = Sequence[int]
Weighted = Sequence[tuple[int, int]]


class Tap(Iterator[bytes]):
    """An iterator over the blocks that were `put`, which may have more after it has run out."""

    def __init__(self) -> None:
        self._blocks: deque[bytes] = deque()

    def __next__(self) -> bytes:
        if not self._blocks:
            raise StopIteration
        return self._blocks.popleft()

    def put(self, text: bytes) -> None:
        start = 0
        while start < len(text):
            end = text.find(b"\n", start + BLOCK_SIZE) + 1 or len(text)
            self._blocks.append(text[start:end] + b"\n")
            start = end


class SlowSheet:
    """`Sheet` as an observer, for a build that is not compiled."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._sampler: Sampler | None = None

    def replace_solver(self, control: clingo.Control) -> None:
        control.register_observer(self, replace=True)  # type: ignore[arg-type]

    def offer_samples(self, sample: Sample, rules: int) -> None:
        self._sampler = Sampler(sample, rules)

    def text(self) -> bytes:
        return "".join(self._lines).encode()

    def take(self) -> bytes:
        text, self._lines, self._sampler = self.text(), [], None
        return text

    def _write(self, *items: Any) -> None:
        words: list[object] = []
        for item in items:
            if isinstance(item, list):
                words += [len(item), *chain(*(x if isinstance(x, tuple) else [x] for x in item))]
            else:
                words += [len(item.encode()), item] if isinstance(item, str) else [int(item)]
        self._lines.append("\n" + " ".join(map(str, words)))

    def rule(self, choice: bool, head: Literals, body: Literals) -> None:
        if self._sampler:
            self._sampler.rule(choice, head, body)
        self._write(codes.RULE, choice, head, 0, body)

    def weight_rule(self, choice: bool, head: Literals, bound: int, body: Weighted) -> None:
        self._write(codes.RULE, choice, head, 1, bound, body)

    def minimize(self, priority: int, literals: Weighted) -> None:
        self._write(codes.MINIMIZE, priority, literals)

    def project(self, atoms: Literals) -> None:
        self._write(codes.PROJECT, atoms)

    def output_atom(self, symbol: clingo.Symbol, atom: int) -> None:
        self._write(codes.OUTPUT, f"{symbol._rep:016x}00", [atom] if atom else [])

    def output_term(self, symbol: clingo.Symbol, condition: Literals) -> None:
        self._write(codes.OUTPUT, f"{symbol._rep:016x}01", condition)

    def external(self, atom: int, value: clingo.TruthValue) -> None:
        self._write(codes.EXTERNAL, atom, value.value)

    def assume(self, literals: Literals) -> None:
        self._write(codes.ASSUME, literals)

    def heuristic(self, atom: int, kind: Any, bias: int, priority: int, body: Literals) -> None:
        self._write(codes.HEURISTIC, kind.value, atom, bias, priority, body)

    def acyc_edge(self, source: int, target: int, condition: Literals) -> None:
        self._write(codes.EDGE, source, target, condition)

    def theory_term_number(self, term: int, number: int) -> None:
        self._write(codes.THEORY, codes.THEORY_NUMBER, term, number)

    def theory_term_string(self, term: int, name: str) -> None:
        self._write(codes.THEORY, codes.THEORY_SYMBOL, term, name)

    def theory_term_compound(self, term: int, name: int, arguments: Literals) -> None:
        self._write(codes.THEORY, codes.THEORY_COMPOUND, term, name, arguments)

    def theory_element(self, element: int, terms: Literals, condition: Literals) -> None:
        self._write(codes.THEORY, codes.THEORY_ELEMENT, element, terms, condition)

    def theory_atom(self, atom: int, term: int, elements: Literals) -> None:
        self._write(codes.THEORY, codes.THEORY_ATOM, atom, term, elements)

    def theory_atom_with_guard(self, atom: int, term: int, elements: Literals, *guard: int) -> None:
        self._write(codes.THEORY, codes.THEORY_GUARDED_ATOM, atom, term, elements, *guard)


class ShownSymbols(LazyNames):
    """The symbols of the output statements, and their text as names."""

    def __init__(self, coded: ShownNames) -> None:
        self.symbols = array("Q")
        self.is_term = bytearray()
        self._coded = coded
        self._texts: dict[int, str] = {}

    def catch_up(self) -> None:
        raw = bytearray.fromhex(self._coded.text[2 * CODE_BYTES * len(self.symbols) :].decode())
        self.is_term += raw[CODE_BYTES - 1 :: CODE_BYTES]
        del raw[CODE_BYTES - 1 :: CODE_BYTES]
        symbols = array("Q", raw)
        if sys.byteorder == "little":
            symbols.byteswap()
        self.symbols += symbols

    def __len__(self) -> int:
        return len(self.symbols)

    def decode(self, index: int) -> str:
        if index not in self._texts:
            self._texts[index] = str(wrap(self.symbols[index]))
        return self._texts[index]
