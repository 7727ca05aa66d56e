"""clingo's control as a grounder. Its own solver hears the program too, and never searches.

Only with that solver in place does clingo clean up or forget costs, and with it grounding takes
twice as long. So a text that has only a base part is grounded with the solver cut off, and once
more if it turns out to have a second step.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import clingo
from clingo import Control as ClingoControl  # bound now, since `as_clingo` puts ours in its place

from hwasp.control.reading import Prepared, Reader
from hwasp.control.tap import SlowSheet
from hwasp.errors import ControlError
from hwasp.grounding import aspif_writer
from hwasp.grounding.clingo_c import check, ffi, lib
from hwasp.grounding.symbols import AtomReader, SymbolTable

SOLVERS_OVERFLOW = "Integer overflow"  # in the error with which clingo's solver ends a grounding
# Without what only a search would need, a step's end takes half as long.
IDLE_SOLVER = {
    "asp.eq": 0,
    "asp.trans_ext": "no",
    "asp.no_ufs_check": 1,
    "solve.opt_mode": "ignore",
}


def without_constants(arguments: Sequence[str]) -> list[str]:
    """For a text that has the values of `-c` in it."""
    return [word for word in arguments if not word.startswith("--const")]


class Grounder(ClingoControl):
    def __init__(
        self,
        arguments: Sequence[str],
        logger: clingo.Logger | None,
        message_limit: int,
        prepared: Prepared,
    ) -> None:
        self._free = False
        self.reader = Reader(arguments, logger, prepared)
        self._arguments, self._message_limit = arguments, message_limit
        self._start(arguments)

    def _start(self, arguments: Sequence[str]) -> None:
        super().__init__(arguments, self.reader.log, self._message_limit)
        self._facts: Facts | None = None
        self._cut_output: int | None = None  # its hash, while the solver is cut off
        if aspif_writer.IS_COMPILED:
            self.sheet: Any = aspif_writer.Sheet(self)
        else:
            self.sheet = SlowSheet()
            self.register_observer(self.sheet)

    def start_again(self, keeps_constants: bool) -> None:
        """With no program."""
        super().__del__()  # type: ignore[no-untyped-call]
        self._free = False
        self._start(self._arguments if keeps_constants else without_constants(self._arguments))
        self.atom_reader.attach(self)

    def prepare_solver(self) -> None:
        """For a program that it is to hear. A small control saves the time."""
        if self._facts is None:
            self._facts = Facts()
            self.register_propagator(self._facts)
            self.enable_cleanup = False
            for key, value in IDLE_SOLVER.items():
                setattr(self.configuration, key, value)

    def ground(
        self,
        parts: Sequence[tuple[str, Sequence[clingo.Symbol]]] = (("base", ()),),
        context: Any = None,
    ) -> None:
        if self._cut_output is None:
            self.prepare_solver()
        super().ground(parts, context)

    def cut_off_solver(self) -> None:
        """Before the first step, which must be one that can be grounded again."""
        self._cut_output = 0
        self.sheet.replace_solver(self)

    def is_cut_off(self) -> bool:
        return self._cut_output is not None

    def take(self) -> bytes:
        text: bytes = self.sheet.take()
        if text and self._cut_output is not None:
            self._cut_output = hash(text)
        return text

    def restore_solver(self) -> None:
        output = self._cut_output
        self.start_again(keeps_constants=True)
        self.reader.redirect = lambda code, message: None
        try:
            self.reader.read_again(self)
            self.ground()
        except RuntimeError as error:
            if SOLVERS_OVERFLOW in str(error):  # the user has had any other
                raise
        finally:
            self.reader.redirect = None
        if hash(self.sheet.take()) != output:
            raise ControlError(
                "gringo has grounded the same text in another way; make a new Control"
            )

    @cached_property
    def atom_reader(self) -> AtomReader:
        """Any other reader points into freed memory once the grounder has started again."""
        return AtomReader(self)

    def symbol_table(self) -> SymbolTable:
        return SymbolTable(self, self.atom_reader)

    def tell_external(self, number: int, value: int) -> None:
        """In the output that would look like a declaration, so it is dropped."""
        check(lib.clingo_control_assign_external(self._rep, number, value))
        self.sheet.take()

    def end_step(self, facts: Sequence[int], assumptions: Sequence[int]) -> None:
        """The facts are literals for the next `cleanup`. Only observers mind the assumptions."""
        self.prepare_solver()
        assert self._facts
        self._facts.literals = facts
        # A call that yields waits to be asked for a model.
        with self.solve(assumptions, yield_=True):
            pass


class Facts(clingo.Propagator):
    """A way into clingo's solver that passes no observer."""

    literals: Sequence[int] = ()

    def init(self, init: clingo.PropagateInit) -> None:
        literal, is_consistent = ffi.new("clingo_literal_t*"), ffi.new("bool*")
        for number in self.literals:
            check(lib.clingo_propagate_init_solver_literal(init._rep, number, literal))
            check(lib.clingo_propagate_init_add_clause(init._rep, literal, 1, is_consistent))
