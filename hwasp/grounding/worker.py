"""What runs in the grounder's process: clingo, writing aspif into a pipe and naming atoms."""

from __future__ import annotations

import marshal
import os
import socket
from collections.abc import Sequence
from typing import TYPE_CHECKING, NoReturn

from hwasp.errors import is_out_of_memory
from hwasp.grounding.clingo_series import clingo_refusal
from hwasp.grounding.replies import AGAIN, DONE, ERROR, REFUSAL, send_reply
from hwasp.process.clean_up import finish_user_code

# The check is made here, where clingo is imported anyway, and before anything relies on it.
CLINGO_REFUSAL = clingo_refusal()
if not CLINGO_REFUSAL:
    import clingo

    from hwasp.grounding.attempts import Attempts, StartAgain
    from hwasp.grounding.symbols import SymbolTable

if TYPE_CHECKING:
    from hwasp.grounding.scripts import GrounderScripts

OWN_METHODS = ("ground", "ground_again", "ground_variant", "reground", "charges")


class Worker:
    def __init__(self) -> None:
        self.symbols: SymbolTable | None = None
        self.scripts: GrounderScripts | None = None
        self.host: socket.socket

    def answer(self, host: socket.socket, descriptors: Sequence[int]) -> None:
        self.host = host
        with host.makefile("rb") as request:
            method, *arguments = marshal.loads(request.read())
        target = self if method in OWN_METHODS else self.symbols
        self.send(DONE, getattr(target, method)(*descriptors, *arguments))

    def send(self, kind: str, value: object) -> None:
        send_reply(self.host, kind, value)

    def fail(self, message: str) -> NoReturn:
        """Report an error and leave at once: clingo may be in the middle of anything."""
        if self.scripts:
            finish_user_code()
        self.send(ERROR, message)
        os._exit(1)

    def ground(
        self,
        pipe: int,
        options: list[str],
        aspif: tuple[str, bytes] | None,
        text: str,
        origins: list[tuple[int, str, int]],
        has_scripts: bool,
        laziness: tuple[str, str | None, list[str]],
    ) -> bytes | None:
        if CLINGO_REFUSAL:
            self.send(REFUSAL, CLINGO_REFUSAL)
            os._exit(1)
        self.symbols, self.aspif = None, aspif
        self.options, self.laziness = options, laziness
        self.attempts = Attempts(self.send, options, text, *laziness)
        if has_scripts:
            from hwasp.grounding.scripts import GrounderScripts

            self.scripts = GrounderScripts(origins, self.fail)
            self.scripts.enable()
            self.attempts.can_repeat = self.scripts.can_repeat
        return self.ground_again(pipe)

    def ground_variant(self, pipe: int, text: str) -> bytes | None:
        self.symbols = None
        self.attempts = Attempts(self.send, self.options, text, *self.laziness)
        if self.scripts:
            self.scripts.settle()
        return self.ground_again(pipe)

    def ground_again(self, pipe: int) -> bytes | None:
        """Returns the lazy rules, if there are any."""
        try:
            lazy_part = self.attempts.ground(pipe, self.load_aspif)
        except StartAgain:
            if self.scripts:
                self.scripts.start_again()
            self.send(AGAIN, None)
            os.close(pipe)
            return None
        except RuntimeError as error:
            if is_out_of_memory(error):
                raise
            self.fail(str(error))
        if self.scripts:
            finish_user_code()
        os.close(pipe)
        self.symbols = SymbolTable(self.attempts.control)
        return lazy_part

    def reground(self, true_numbers: list[int]) -> list[dict[int, str]]:
        assert self.attempts.gating and self.symbols
        return self.attempts.gating.reground(self.symbols, true_numbers)

    def charges(self, true_numbers: list[int]) -> Sequence[object]:
        from hwasp.grounding.charges import charges

        assert self.symbols
        if self.scripts:
            self.scripts.settle()
        try:
            return charges(self.symbols, self.attempts.text, true_numbers)
        except RuntimeError:  # the statements cannot be ground by themselves
            return []

    def load_aspif(self, control: clingo.Control) -> None:
        if self.aspif is None:
            return
        import tempfile

        name, aspif = self.aspif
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
