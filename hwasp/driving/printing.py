"""What a driver prints goes to standard error, while other threads keep their standard output."""

import sys
from _thread import get_ident
from typing import Any

SYS: dict[str, Any] = vars(sys)
INSIDE: list[int] = []  # the threads that are running a driver's code
# Python's `print` holds no reference to the stream, so one that it may be using must stay alive.
SWITCHES: list["Switch"] = []


class Switch:
    """Stands in for `sys.stdout`."""

    def __init__(self, stream: object) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(SYS["stderr"] if get_ident() in INSIDE else self._stream, name)


def divert() -> bool:
    """Returns whether `restore` must follow. The command has only standard error there anyway."""
    stdout = SYS["stdout"]
    if stdout is SYS["stderr"] or stdout is None:
        return False
    INSIDE.append(get_ident())
    if type(stdout) is not Switch:
        if not SWITCHES or SWITCHES[0]._stream is not stdout:
            SWITCHES[:] = [Switch(stdout), *SWITCHES[:1]]
        SYS["stdout"] = SWITCHES[0]
    return True


def restore() -> None:
    INSIDE.remove(get_ident())
    stdout = SYS["stdout"]
    if not INSIDE and type(stdout) is Switch:
        SYS["stdout"] = stdout._stream
