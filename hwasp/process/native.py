"""The interpreted meaning of the system calls in `native.pxd`."""

import os
from contextlib import suppress
from select import select
from threading import Lock
from time import monotonic
from typing import TypeAlias

Text: TypeAlias = bytes

new_lock = Lock
now = monotonic
end_process = os._exit


def acquire(lock: Lock) -> None:
    lock.acquire()


def release(lock: Lock) -> None:
    lock.release()


def trap(number: int, handler: object) -> None:
    """A handler in Python would never run, since the faulting instruction comes again first."""


def pass_on_byte(source: int, target: int, milliseconds: int) -> int:
    """Returns the byte, or 0 if none came in time."""
    byte = os.read(source, 1) if select([source], [], [], milliseconds / 1000)[0] else b""
    write_all(target, byte, len(byte), 0)
    return byte[0] if byte else 0


def write_all(target: int, text: Text, size: int, milliseconds: int) -> None:
    """Gives up on an error, and on a reader that takes nothing for so long."""
    done = 0
    with suppress(OSError):
        while done < size and select([], [target], [], milliseconds / 1000)[1]:
            done += os.write(target, text[done : done + 512])
