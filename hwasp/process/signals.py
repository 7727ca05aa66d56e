"""`signal` without its enums, whose conversions for all signals would take 4 ms of each start."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import signal
else:
    import _signal as signal

__all__ = ["signal"]
