"""Incremental aspif: one call after each step, with no grounder."""

from collections.abc import Callable, Sequence

from hwasp.control.calls import call_for
from hwasp.control.settings import Settings
from hwasp.engine.call import Plugin
from hwasp.engine.growing_session import GrowingSession
from hwasp.formats.steps import StepReader
from hwasp.program.atom_names import GrowingNames, ShownAtomNames
from hwasp.text.sources import Stream


class _NamesSoFar(ShownAtomNames, GrowingNames):
    def __init__(self, session: GrowingSession, missed: set[str]) -> None:
        super().__init__(session.program, session.heartbeat.beat)
        self._warn, self._missed = session.warn, missed

    def miss(self, signature: str, explanation: str) -> None:
        if signature not in self._missed:
            self._missed.add(signature)
            self._warn(f"a driver finds no atoms so far: {explanation}")


class GroundSteps:
    def __init__(self, stream: Stream, settings: Settings, warn: Callable[[str], object]) -> None:
        self._settings = settings
        self._reader = StepReader(stream.blocks, stream.name)
        line_up = settings.line_up()
        self._extras = settings.open_extras(line_up).plugins()
        self.session = GrowingSession(self._reader, settings.options, line_up.drivers(), warn)
        missed: set[str] = set()
        self.session.program.name_atoms = lambda: _NamesSoFar(self.session, missed)

    def solve(self, plugins: Sequence[Plugin]) -> None:
        self._reader.read_header()
        while self._reader.has_more():
            self.session.read(self._reader.read_step)
            options, assumptions = self._settings.options, self.session.assumptions()
            every = [*self._extras, *plugins]
            call = call_for(self.session, options, every, assumptions, self._settings.threads)
            call.prepare()
            for _ in call.answers():
                pass
