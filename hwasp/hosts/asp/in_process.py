"""Evaluate a driver with clingo. It is ground once, with the facts of requests as externals."""

from collections.abc import Iterator
from contextlib import contextmanager

from clingo import MessageCode, Model, Symbol, parse_term

from hwasp.errors import DriverError
from hwasp.grounding.own_control import ClingoControl
from hwasp.hosts.asp.source import Source
from hwasp.hosts.asp.vocabulary import INPUTS, RESPONSES
from hwasp.process.child import WAIT_SECONDS
from hwasp.pulse import Pulse


class InProcess:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.warnings: list[str] = []
        self.errors: list[str] = []
        self.answer: list[Symbol] | None = None
        self.parse()  # a syntax error should not wait for the user's program to be ground

    def parse(self) -> None:
        options = [f"--const={constant}" for constant in self.source.constants]
        with self.reporting():
            self.control = ClingoControl(options, logger=self.log)
            self.control.add("base", [], self.source.text)

    def start(self, fixed: str, switches: list[str]) -> None:
        self.parse()
        self.externals: dict[str, int] = {}
        # A switch that the driver cannot be given is no reason for a warning.
        defined = "".join(f"#defined {signature}." for signature in (*INPUTS, *RESPONSES))
        externals = "".join(f"#external {switch}." for switch in switches)
        with self.reporting():
            self.control.add("base", [], fixed + defined + externals)
            self.control.ground([("base", [])])

    def switch(self, atom: str, on: bool) -> None:
        if atom not in self.externals:
            found = self.control.symbolic_atoms[parse_term(atom)]
            self.externals[atom] = found.literal if found and found.is_external else 0
        if external := self.externals[atom]:
            self.control.assign_external(external, on)

    def solve(self, pulse: Pulse) -> list[Symbol] | None:
        self.answer = None
        with self.control.solve(on_model=self.keep, async_=True) as search:
            while not search.wait(WAIT_SECONDS):
                pulse()
        return self.answer

    def keep(self, model: Model) -> None:
        self.answer = list(model.symbols(shown=True))

    def log(self, code: MessageCode, message: str) -> None:
        message = self.source.listing.relocate(message).rstrip()
        messages = self.errors if code == MessageCode.RuntimeError else self.warnings
        if message not in messages:
            messages.append(message)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except RuntimeError as error:
            summary = self.source.listing.relocate(f"{self.source.path}: {error}".rstrip())
            raise DriverError("\n".join(self.errors) or summary) from None
