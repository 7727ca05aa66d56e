"""aspif of several steps, read into one program that grows."""

from collections.abc import Iterable

import cython

from hwasp.errors import InputError
from hwasp.program.shown_names import ShownNames

if not cython.compiled:
    from hwasp.formats.aspif import AspifParser
    from hwasp.formats.builder import Builder
    from hwasp.formats.scanner import Scanner
    from hwasp.vectors import IntVec


class StepReader:
    """Externals and assumptions do not become rules here; the caller takes them."""

    def __init__(self, blocks: Iterable[bytes], name: str) -> None:
        """The iterator may have more blocks after it has once run out."""
        self.scanner = Scanner(blocks, name)
        self.builder = Builder(self.scanner)
        self.parser = AspifParser(self.scanner, self.builder)
        self.program = self.builder.program
        self.numbering = self.builder.numbering
        self.names = self.program.shown_names = ShownNames(
            self.builder.names, self.builder.name_ends
        )
        self.weight_rule_places = self.builder.weight_rule_places  # as in `Builder`
        self.assumptions = self.builder.assumptions
        self.externals_taken = 0

    def read_header(self) -> None:
        self.parser.header()

    def has_more(self) -> bool:
        return self.scanner.more()

    def read_step(self) -> None:
        """Up to the closing 0."""
        while self.parser.statement():
            pass
        self.program.atom_count = self.numbering.count()

    def read_statements(self) -> None:
        """All that are there. A faulty one is left out, and raises once the rest are read."""
        fault = None
        while self.scanner.more():
            try:
                self.parser.statement()
            except InputError as error:
                fault = fault or error
                self.builder.head.size = self.builder.body.size = 0
                self.scanner.skip_line()
        self.program.atom_count = self.numbering.count()
        if fault:
            raise fault

    @cython.locals(number=cython.int, value=cython.int)
    def add_external(self, number: int, value: int) -> None:
        self.builder.add_external(self.numbering.atom(number), value)
        self.program.atom_count = self.numbering.count()

    @cython.locals(numbers=IntVec, table=IntVec, found=IntVec, atom=cython.int)
    def look_up(self, numbers: "IntVec", table: "IntVec") -> "IntVec":
        """The table has the literal of each atom. Item 0 stands for those that it lacks."""
        found = IntVec()
        for index in range(numbers.size):
            atom = self.numbering.find(abs(numbers.data[index]))
            found.push(table.data[atom if atom < table.size else 0] ^ (numbers.data[index] < 0))
        return found

    def take_externals(self) -> list[tuple[int, int]]:
        """The atom and value of each external statement since the last time."""
        records = self.builder.externals
        taken = []
        while self.externals_taken < records.size:
            self.externals_taken += 4
            end = self.externals_taken
            taken.append((records.data[end - 2], records.data[end - 1]))
        return taken

    def end_theory(self) -> None:
        """The step is complete."""
        if self.parser.theory is not None:
            self.parser.theory.free_undefined_atoms(self.parser.first_new)
        self.parser.theory = None

    def begin_step(self) -> None:
        self.builder.externals.size = self.weight_rule_places.size = self.externals_taken = 0
        self.parser.first_new = self.numbering.count() + 1
