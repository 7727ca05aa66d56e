"""The life of the grounder's process, from its start to its end."""

import contextlib
import faulthandler
import os
import resource
import socket
from typing import NoReturn

from hwasp.errors import is_out_of_memory
from hwasp.process.signals import signal
from hwasp.program.constants import OUT_OF_MEMORY

# gringo recurses on terms. Linux leaves at least this much room for the stack to grow.
STACK_SIZE = 120 << 20


def answer_calls(calls: socket.socket, lifeline: int, context: object) -> NoReturn:
    """Answer calls until the parent goes away. Never returns into the frames of the parent."""
    status = 1
    try:
        _leave_parent(calls.fileno(), lifeline)
        from hwasp.grounding.worker import Worker

        worker = Worker(context)
        while descriptors := socket.recv_fds(calls, 1, 2)[1]:
            # A caller that was stopped hangs up early.
            with socket.socket(fileno=descriptors[0]) as host:
                with contextlib.suppress(ConnectionError, EOFError):
                    worker.answer(host, descriptors[1:])
        status = 0
    except Exception as error:
        if is_out_of_memory(error):
            status = OUT_OF_MEMORY
        else:
            os.write(2, f"hwasp: the grounder failed: {error!r}\n".encode())
    finally:
        os._exit(status)


def _leave_parent(calls: int, lifeline: int) -> None:
    """Drop the parent's signal handlers and files."""
    faulthandler.disable()
    # Ctrl-C reaches the whole process group, and the parent decides what it means.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    first = 3
    for kept in sorted([calls, lifeline]):
        os.closerange(first, kept)
        first = max(first, kept + 1)
    os.closerange(first, min(os.sysconf("SC_OPEN_MAX"), 1 << 16))
    # What a script prints must not mix with the answers.
    if min(calls, lifeline) > 2:
        os.dup2(2, 1)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
    if soft != resource.RLIM_INFINITY and soft < STACK_SIZE:
        size = STACK_SIZE if hard == resource.RLIM_INFINITY else min(STACK_SIZE, hard)
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_STACK, (size, hard))
