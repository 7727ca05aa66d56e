"""The callback that long compiled loops make every few milliseconds.

Compiled code runs neither signal handlers nor other threads. Calling any Python function does both,
so a pulse keeps every phase interruptible. To end the run, it raises `Stopped`.
"""

from collections.abc import Callable
from typing import TypeAlias

Pulse: TypeAlias = Callable[[], object]


def idle() -> None:
    """The pulse of a caller with nothing to check."""


class LocalPulse:
    """A pulse that stays behind when what holds it is pickled for another process."""

    def __init__(self, pulse: Pulse) -> None:
        self._pulse = pulse

    def __call__(self) -> object:
        return self._pulse()

    def __reduce__(self) -> tuple[object, ...]:
        return LocalPulse, (idle,)
