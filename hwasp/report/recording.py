"""`--trace` and `--report`: the files of one run."""

import contextlib
from collections.abc import Iterator, Sequence
from os.path import lexists, realpath
from pathlib import Path
from typing import TextIO

from hwasp.errors import OutputError, UsageError
from hwasp.program.program import Program
from hwasp.reasoning.model import Model
from hwasp.reasoning.reasoner import Reasoner
from hwasp.report.digest import Digest
from hwasp.report.page import PAGE_START, render
from hwasp.report.trace_file import TRACE_START, Event, line_of
from hwasp.report.tracer import Tracer


@contextlib.contextmanager
def writing(path: Path | None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(f"cannot write {path}: {error.strerror}") from None


def check_destination(path: Path, kind: str, start: str) -> None:
    """Fail before a long run, and spare the encoding in `hwasp --trace encoding.lp instance.lp`."""
    with writing(path):
        if not lexists(path):
            path.touch()
            path.unlink()
        elif path.is_file() or path.is_dir():
            with path.open("r+b") as existing:
                if existing.read(len(start)) not in (b"", start.encode()):
                    raise UsageError(f"{path} exists and is no {kind}, so it is not overwritten")


def write_page(digest: Digest, path: Path) -> None:
    with writing(path):
        path.write_text(render(digest), "utf-8", "backslashreplace")


class Recording:
    def __init__(
        self,
        trace: str | Path | None,
        report: str | Path | None,
        header: Event,
    ) -> None:
        self.trace = None if trace is None else Path(trace)
        self.report = None if report is None else Path(report)
        if self.trace and self.report and realpath(self.trace) == realpath(self.report):
            raise UsageError("--trace and --report need a file each")
        if self.trace:
            check_destination(self.trace, "trace", TRACE_START)
        if self.report:
            check_destination(self.report, "report", PAGE_START)
        self.header = header
        self.digest = Digest(self.header) if self.report else None
        self.lines: TextIO | None = None
        self.tracer: Tracer | None = None

    def attach(self, program: Program, reasoner: Reasoner) -> None:
        """Before the search. Until now, the files of an earlier run are left as they are."""
        if self.trace:
            with writing(self.trace):
                # Each line goes out at once, so that a kill or a hung driver hides nothing.
                self.lines = self.trace.open("w", buffering=1, encoding="ascii")
                self.lines.write(line_of(self.header))
        self.tracer = Tracer(program, reasoner, self.emit)
        reasoner.listeners.append(self.tracer)

    def emit(self, event: Event) -> None:
        if self.digest:
            self.digest.add(event)
        if self.lines:
            try:
                self.lines.write(line_of(event))
            except OSError:
                with writing(self.trace):
                    self.close_trace()
                    raise

    def on_model(self, model: Model) -> None:
        if self.tracer:
            self.tracer.on_model(model)

    def close_trace(self) -> None:
        lines, self.lines = self.lines, None
        if lines:
            lines.close()

    def finish(
        self, status: str, lower: Sequence[int], cut_short: str | None, stalled: bool
    ) -> None:
        if self.tracer:
            self.tracer.record(
                "end", {"status": status, "cut_short": cut_short, "stalled": stalled}
            )
            self.close_trace()
            if self.digest and self.report:
                write_page(self.digest, self.report)
