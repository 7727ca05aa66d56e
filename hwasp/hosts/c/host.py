"""Loads a driver from a shared library, and calls it."""

import ctypes
from contextlib import suppress
from pathlib import Path

from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.constants import METHOD_COUNT
from hwasp.driving.faults import NOT_FAULTS, describe
from hwasp.errors import DriverError, UsageError
from hwasp.hosts.c.compiler import compiled, mentions_formula
from hwasp.hosts.c.constants import CREATE, DEFINED, DESTROY, FAILED, SELF, SERVICE, STATISTICS
from hwasp.hosts.c.frame import FrameHost
from hwasp.hosts.c.library import close_library, open_library
from hwasp.hosts.c.services import Services
from hwasp.hosts.parameters import Parameters
from hwasp.hosts.source_text import first_line, read_source
from hwasp.pulse import Pulse


def address(function: object) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0  # type: ignore[arg-type]


class CHost(FrameHost):
    def __init__(self, path: Path, params: Parameters, pulse: Pulse) -> None:
        self.source = None if path.suffix.lower() == ".so" else path
        if self.source:
            with compiled(path, pulse) as file:
                self.library = open_library(file, path)
        else:
            self.library = open_library(path, path)
        super().__init__(str(path), address(self.library.hwasp_call))
        # A library can ask for the formula at any time, and nothing shows whether it will.
        self.reads_formula = self.source is None or mentions_formula(path)
        self.services = Services(self, params)
        self.frame[SERVICE] = address(self.services.callback)
        try:
            self.create(params)
        except BaseException:
            self.close()
            raise

    def create(self, params: Parameters) -> None:
        try:
            self.call(CREATE)
        except (*NOT_FAULTS, UsageError):
            raise
        except Exception as error:
            raise self.blame("create", error) from None
        params.decline_others(self.label)
        for method in range(METHOD_COUNT):
            self.defined.push(self.frame[DEFINED] >> method & 1)

    def take_atoms(self, atoms: Atoms) -> None:
        super().take_atoms(atoms)
        self.searching, self.formula = False, None
        self.services.forget_atoms()

    def attach(self, assignment: Assignment) -> None:
        super().attach(assignment)
        self.services.forget_formula()
        self.searching = True

    def figures(self, pulse: Pulse) -> object:
        self.services.figures = {}
        if not (self.busy or self.frame[FAILED]):
            self.call(STATISTICS)
        return self.services.figures

    def blame(self, method: str, error: BaseException) -> DriverError:
        return DriverError(f"{self.locate(method)}: in {method}: {describe(error)}")

    def locate(self, method: str) -> str:
        """The line that looks like the method's definition."""
        text = read_source(self.source) if self.source else ""
        line = first_line(rf"\b{method}\s*\([^;{{}}\n]*\)[\w\s]*\{{", text)
        return f"{self.label}:{line}" if line else self.label

    def close(self) -> None:
        if self.busy or not self.frame[SELF]:
            return
        # The run's result stands, whatever the driver does on its way out.
        with suppress(Exception):
            self.call(DESTROY)
        self.frame[SELF] = 0
        close_library(self.library, unload=not self.frame[FAILED])
