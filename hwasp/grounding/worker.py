"""What runs in the grounder's process: clingo, writing aspif into a pipe and naming atoms."""

from __future__ import annotations

import contextlib
import marshal
import os
import socket
from collections.abc import Sequence
from typing import NoReturn

from hwasp.errors import is_out_of_memory
from hwasp.grounding.clingo_series import clingo_refusal
from hwasp.grounding.replies import DONE, ERROR, MESSAGE, REFUSAL, send_reply
from hwasp.process.clean_up import finish_user_code

# The check is made here, where clingo is imported anyway, and before anything relies on it.
CLINGO_REFUSAL = clingo_refusal()
if not CLINGO_REFUSAL:
    import clingo

    from hwasp.grounding.aspif_writer import attach_writer
    from hwasp.grounding.symbols import SymbolTable


class Worker:
    def __init__(self) -> None:
        self.symbols: SymbolTable | None = None
        self.has_scripts = False
        self.host: socket.socket

    def answer(self, host: socket.socket, descriptors: Sequence[int]) -> None:
        self.host = host
        with host.makefile("rb") as request:
            method, *arguments = marshal.loads(request.read())
        target = self if method == "ground" else self.symbols
        send_reply(self.host, DONE, getattr(target, method)(*descriptors, *arguments))

    def fail(self, message: str) -> NoReturn:
        """Report an error and leave at once: clingo may be in the middle of anything."""
        if self.has_scripts:
            finish_user_code()
        send_reply(self.host, ERROR, message)
        os._exit(1)

    def log(self, code: clingo.MessageCode, message: str) -> None:
        with contextlib.suppress(OSError):
            send_reply(
                self.host, ERROR if code == clingo.MessageCode.RuntimeError else MESSAGE, message
            )

    def ground(
        self,
        pipe: int,
        options: list[str],
        aspif: tuple[str, bytes] | None,
        text: str,
        origins: list[tuple[int, str, int]],
        has_scripts: bool,
    ) -> None:
        if CLINGO_REFUSAL:
            send_reply(self.host, REFUSAL, CLINGO_REFUSAL)
            os._exit(1)
        self.symbols, self.has_scripts = None, has_scripts
        if has_scripts:
            from hwasp.grounding.scripts import enable_scripts

            enable_scripts(origins, self.fail)
        try:
            control = clingo.Control(options, logger=self.log)
            attach_writer(control, pipe)
            if aspif:
                self.load_aspif(control, *aspif)
            control.add("base", [], text)
            control.ground([("base", [])])
            control.solve()  # only ends the step: the writer has replaced the solver
        except RuntimeError as error:
            if is_out_of_memory(error):
                raise
            self.fail(str(error))
        if has_scripts:
            finish_user_code()
        os.close(pipe)
        self.symbols = SymbolTable(control)

    def load_aspif(self, control: clingo.Control, name: str, aspif: bytes) -> None:
        import tempfile

        try:
            with tempfile.NamedTemporaryFile(suffix=".aspif") as file:
                file.write(aspif)
                file.flush()
                control.load(file.name)
        except OSError as error:
            self.fail(f"{name}: no temporary copy could be written: {error.strerror}")
        except (RuntimeError, UnicodeError) as error:
            if is_out_of_memory(error):
                raise
            self.fail(f"{name}: beside source files, aspif may show only terms of gringo's")
