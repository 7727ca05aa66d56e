"""What runs in the grounder's process: clingo, writing aspif into a pipe and naming atoms."""

import contextlib
import faulthandler
import fcntl
import gc
import marshal
import os
import resource
import signal
import socket
from collections.abc import Sequence
from typing import Any, NoReturn

import clingo

from hwasp.input.symbols import SymbolTable

# Kinds of reply. Each is a marshalled (kind, value) pair, after its length.
MESSAGE = "message"
ERROR = "error"
DONE = "done"
LENGTH_SIZE = 8

OUT_OF_MEMORY = 33
NO_THREAD_MEMORY = 127  # the C library's exit when it has no room even to throw an exception
# gringo recurses on terms. Linux leaves at least this much room for the stack to grow.
STACK_SIZE = 120 << 20


class Worker:
    def __init__(self) -> None:
        self.symbols: SymbolTable | None = None
        self.channel: socket.socket

    def answer(self, channel: socket.socket, descriptors: Sequence[int]) -> None:
        self.channel = channel
        with channel.makefile("rb") as request:
            method, *arguments = marshal.loads(request.read())
        target = self if method == "ground" else self.symbols
        self.reply(DONE, getattr(target, method)(*descriptors, *arguments))

    def reply(self, kind: str, value: object) -> None:
        data = marshal.dumps((kind, value))  # type: ignore[arg-type]
        self.channel.sendall(len(data).to_bytes(LENGTH_SIZE, "little") + data)

    def fail(self, message: str) -> NoReturn:
        """Report an error and leave at once: clingo may be in the middle of anything."""
        self.reply(ERROR, message)
        os._exit(1)

    def log(self, code: clingo.MessageCode, message: str) -> None:
        with contextlib.suppress(OSError):
            self.reply(ERROR if code == clingo.MessageCode.RuntimeError else MESSAGE, message)

    def ground(
        self,
        pipe: int,
        options: list[str],
        aspif: bytes,
        pieces: list[tuple[Any, ...]],
        has_scripts: bool,
    ) -> None:
        self.symbols = None
        if has_scripts:
            from hwasp.input.scripts import enable_scripts

            enable_scripts(pieces, self.fail)
        try:
            control = clingo.Control(options, logger=self.log)
            control.register_backend(clingo.BackendType.Aspif, f"/dev/fd/{pipe}", replace=True)
            os.close(pipe)
            if aspif:
                _load_aspif(control, aspif)
            for part, text, block_line, _, _, column in pieces:
                control.add(part, [], "\n" * (block_line - 1) + " " * column + text)
            control.ground([("base", [])])
            control.solve()  # only ends the step: the backend has replaced the solver
        except RuntimeError as error:
            if "bad_alloc" in str(error):
                raise MemoryError from None
            self.fail(str(error))
        self.symbols = SymbolTable(control)


def _load_aspif(control: clingo.Control, aspif: bytes) -> None:
    import tempfile

    with tempfile.NamedTemporaryFile(suffix=".aspif") as file:
        file.write(aspif)
        file.flush()
        control.load(file.name)


def serve(calls: socket.socket, lifeline: socket.socket) -> NoReturn:
    """Answer calls until the parent goes away. Never returns into the frames of the parent."""
    status = 1
    try:
        _leave_parent(calls.fileno(), lifeline.fileno())
        worker = Worker()
        while descriptors := socket.recv_fds(calls, 1, 2)[1]:
            # A caller that was stopped hangs up early.
            with socket.socket(fileno=descriptors[0]) as channel:
                with contextlib.suppress(ConnectionError, EOFError):
                    worker.answer(channel, descriptors[1:])
        status = 0
    except MemoryError:
        status = OUT_OF_MEMORY
    finally:
        os._exit(status)


def _leave_parent(calls: int, lifeline: int) -> None:
    """Drop the parent's signal handlers and files, and arrange to die with it."""
    gc.freeze()  # the parent's objects must not be finalised here
    faulthandler.disable()
    signal.set_wakeup_fd(-1)
    # Ctrl-C reaches the whole process group, and the parent decides what it means.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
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
