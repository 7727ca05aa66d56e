"""clingo's control with its solver cut off, so that it only grounds."""

import shutil
import sys
import tempfile
from collections.abc import Callable, Sequence
from itertools import chain
from typing import IO, Any

import clingo
from clingo import BackendType
from clingo import Control as ClingoControl  # bound now, since `as_clingo` puts ours in its place

from hwasp.control.reading import Reader
from hwasp.control.tap import SlowSheet
from hwasp.errors import ControlError
from hwasp.grounding import aspif_writer
from hwasp.grounding.clingo_c import check, ffi, lib

HEADERS = {BackendType.Aspif: b"asp 1 0 0 incremental\n", BackendType.Reify: b"tag(incremental).\n"}
HEADERS[BackendType.Smodels] = HEADERS[BackendType.Aspif]  # clingo 5.8 writes aspif for both


class Grounder(ClingoControl):
    """Only a model can tell what is shown: output statements skip some atoms, and no later `#show`
    takes one back. So clingo first solves the empty program. Its model stays valid, since that
    solver is never touched again, and every atom that comes later is in its complement.
    """

    def __init__(
        self, arguments: Sequence[str], logger: clingo.Logger | None, message_limit: int
    ) -> None:
        self._first_call: clingo.SolveHandle | None = None
        self._free = False
        self._copies: list[tuple[IO[bytes], IO[bytes]]] = []  # a backend's file, and the user's
        self.reader = Reader(arguments, logger)
        super().__init__(arguments, self.reader.log, message_limit)
        self._first_call = self.solve(yield_=True)
        self._empty: Any = self._first_call.model()
        self.has_begun = False  # what observers take for the first step
        self.sheet: Any = SlowSheet()
        if aspif_writer.IS_COMPILED:
            self.sheet = aspif_writer.Sheet(self)
        else:
            self.register_observer(self.sheet, replace=True)  # type: ignore[arg-type]

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        if is_finalizing():  # ending the call would run a callback that cffi has dropped
            return
        if self._first_call is not None:
            self._first_call.__exit__(None, None, None)  # type: ignore[no-untyped-call]
        super().__del__()  # type: ignore[no-untyped-call]
        self.pass_on_backends()
        for file in chain(*self._copies):
            file.close()

    def count(self, kind: int) -> int:
        """Of the symbols that a model may have under one of clingo's show types."""
        size = ffi.new("size_t*")
        kind |= lib.clingo_show_type_complement
        check(lib.clingo_model_symbols_size(self._empty._rep, kind, size))
        return int(size[0])

    def symbols(self, kind: int) -> Any:
        """As an array of cffi's. The terms come after the atoms."""
        symbols = ffi.new("clingo_symbol_t[]", self.count(kind))
        kind |= lib.clingo_show_type_complement
        check(lib.clingo_model_symbols(self._empty._rep, kind, symbols, len(symbols)))
        return symbols

    def add_backend(
        self, kind: BackendType, path: str, replace: bool, sccs: bool, steps: bool
    ) -> None:
        """The start of the program is past for clingo, so we write the header and copy the rest."""
        try:
            with tempfile.NamedTemporaryFile() as own:
                target = open(path, "wb")
                self.register_backend(kind, own.name, replace, sccs, steps)
                self._copies.append((open(own.name, "rb"), target))
        except OSError as error:
            raise ControlError(f"{path}: file could not be opened: {error.strerror}") from None
        target.write(b"" if self.has_begun else HEADERS.get(kind, b""))

    def pass_on_backends(self) -> None:
        for source, target in self._copies:
            shutil.copyfileobj(source, target)
            target.flush()
