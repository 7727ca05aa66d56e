"""What runs in the grounder's process: clingo, writing aspif into a pipe and naming atoms."""

from __future__ import annotations

import contextlib
import marshal
import os
import socket
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn

from hwasp.errors import is_out_of_memory
from hwasp.grounding.clingo_series import clingo_refusal
from hwasp.grounding.laziness import Laziness
from hwasp.grounding.replies import (
    AGAIN,
    DONE,
    ERROR,
    MESSAGE,
    REFUSAL,
    SUSPECT,
    Parts,
    StartAgain,
    send_reply,
)
from hwasp.process.clean_up import finish_user_code

# The check is made here, where clingo is imported anyway, and before anything relies on it.
CLINGO_REFUSAL = clingo_refusal()
if not CLINGO_REFUSAL:
    import clingo

    from hwasp.grounding.aspif_writer import Sample, attach_writer
    from hwasp.grounding.attempts import Attempts
    from hwasp.grounding.own_control import ClingoControl
    from hwasp.grounding.symbols import SymbolTable

if TYPE_CHECKING:
    from hwasp.grounding.scripts import GrounderScripts

OWN_METHODS = (
    *("ground", "ground_again", "ground_variant", "ground_without", "ground_with_atoms"),
    *("reground", "recheck", "charges"),
)


class Worker:
    def __init__(self, context: object) -> None:
        self.context = context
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

    def tell(self, code: clingo.MessageCode, message: str) -> None:
        with contextlib.suppress(OSError):
            self.send(ERROR if code == clingo.MessageCode.RuntimeError else MESSAGE, message)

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
        laziness: tuple[Any, ...],
    ) -> Parts | None:
        if CLINGO_REFUSAL:
            self.send(REFUSAL, CLINGO_REFUSAL)
            os._exit(1)
        self.symbols, self.aspif = None, aspif
        self.options, self.laziness = options, Laziness(*laziness)
        self.attempts = Attempts(self.tell, partial(self.send, SUSPECT), text, self.laziness)
        if has_scripts:
            from hwasp.grounding.scripts import GrounderScripts

            self.scripts = GrounderScripts(origins, self.fail, self.context)
            self.scripts.enable()
            self.attempts.can_repeat = self.scripts.can_repeat
        return self.ground_again(pipe)

    def ground_variant(self, pipe: int, text: str) -> Parts | None:
        self.symbols = None
        needed = self.attempts.totals.needed if self.attempts.totals else self.laziness.needed
        laziness = self.laziness._replace(needed=needed)
        self.attempts = Attempts(self.tell, partial(self.send, SUSPECT), text, laziness)
        if self.scripts:
            self.scripts.settle()
        return self.ground_again(pipe)

    def ground_without(self, pipe: int, sources: frozenset[int], *why: str) -> Parts | None:
        """The parent has found that these totals must be grounded."""
        from hwasp.grounding.totals.sites import Unfit

        assert self.attempts.totals
        self.attempts.totals.leave(Unfit(sources, *why))
        return self.ground_anew(pipe)

    def ground_with_atoms(self, pipe: int, needed: list[str]) -> Parts | None:
        assert self.attempts.totals
        self.attempts.totals.need(needed)
        return self.ground_anew(pipe)

    def ground_anew(self, pipe: int) -> Parts | None:
        if self.scripts:
            self.scripts.start_again()
        return self.ground_again(pipe)

    def ground_again(self, pipe: int) -> Parts | None:
        try:
            parts = self.attempts.ground(partial(self.new_control, pipe))
            self.attempts.control.solve()  # only ends the step: the writer has replaced the solver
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
        return parts

    def new_control(
        self, pipe: int, log: clingo.Logger, sample: Sample, rules: int
    ) -> clingo.Control:
        control = ClingoControl(self.options, logger=log)
        attach_writer(control, pipe, sample, rules)
        self.load_aspif(control)
        return control

    def reground(self, true_numbers: list[int]) -> list[dict[int, str]]:
        assert self.attempts.gating and self.symbols
        return self.attempts.gating.reground(self.symbols, true_numbers)

    def recheck(self, true_numbers: list[int]) -> object:
        assert self.attempts.totals and self.attempts.totals.recheck
        return self.attempts.totals.recheck.answer(set(true_numbers))

    def charges(self, true_numbers: list[int]) -> Sequence[object]:
        from hwasp.grounding.charges import charges

        assert self.symbols
        if self.scripts:
            self.scripts.settle()
        symbols, totals, true = self.symbols, self.attempts.totals, set(true_numbers)
        recheck = totals.recheck if totals and totals.plan and totals.plan.has_costs else None
        try:
            return charges(
                symbols.control,
                totals.source_text if totals else self.attempts.text,
                lambda wanted: (
                    recheck.true_atoms(true) if recheck else symbols.symbols_among(wanted, true)
                ),
            )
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
