"""Incremental aspif: one call after each step, with no grounder."""

from collections.abc import Callable, Sequence

from hwasp.control.session import Session
from hwasp.control.settings import Settings
from hwasp.control.solving import Plugin, Solving
from hwasp.formats.steps import StepReader
from hwasp.program.atom_names import GrowingNames, ShownAtomNames
from hwasp.text.sources import Stream


class _NamesSoFar(ShownAtomNames, GrowingNames):
    def __init__(self, session: Session, missed: set[str]) -> None:
        super().__init__(session.program, session.relay.beat)
        self._warn, self._missed = session.warn, missed

    def miss(self, signature: str, explanation: str) -> None:
        if signature not in self._missed:
            self._missed.add(signature)
            self._warn(f"a driver finds no atoms so far: {explanation}")


class GroundSteps:
    def __init__(self, stream: Stream, settings: Settings, warn: Callable[[str], object]) -> None:
        self._settings = settings
        self._reader = StepReader(stream.blocks, stream.name)
        drivers = settings.driver_plans(None, (), None)
        self.session = Session(self._reader, settings.options, drivers, warn)
        missed: set[str] = set()
        self.session.program.name_atoms = lambda: _NamesSoFar(self.session, missed)

    def solve(self, plugins: Sequence[Plugin]) -> None:
        self._reader.read_header()
        while self._reader.has_more():
            self.session.read(self._reader.read_step)
            solving = Solving(self.session, self._settings, (), plugins)
            solving.prepare()
            for _ in solving.answers():
                pass
