"""Calls with `-t` that let their racers finish first, which on small programs they never would."""

from collections import Counter
from contextlib import contextmanager
from unittest.mock import patch

from hwasp.race import helped_call

HEARD = Counter()


class PatientCall(helped_call.HelpedCall):
    def _on_search(self, search):
        super()._on_search(search)
        stretch = search.stretch
        search.stretch = lambda *limits, **more: self.pulse() or stretch(*limits, **more)
        self._due = self._due and 0.0

    def _start_race(self, reasoner):
        super()._start_race(reasoner)
        try:
            while self._race._running:
                self._race._selector.select(1)
                self._listen(self._race, reasoner)
            HEARD["optima"] += self._race.findings().optimum_proven
        except helped_call.Overtaken:
            HEARD["refutations" if self._racers_core else "answers"] += 1
            raise


@contextmanager
def patient_calls():
    """Yields how often each kind of news has come."""
    HEARD.clear()
    with patch.object(helped_call, "HelpedCall", PatientCall):
        yield HEARD
