"""The trace and the report: the files of one run."""

import contextlib
import zlib
from collections.abc import Iterator, Sequence
from os.path import lexists, realpath
from pathlib import Path

from hwasp.engine.reasoner import Reasoner
from hwasp.errors import OutputError, UsageError
from hwasp.program.program import Program
from hwasp.reasoning.model import Model
from hwasp.report.digest import Digest
from hwasp.report.page import PAGE_START, render
from hwasp.report.trace_file import TRACE_START, Event
from hwasp.report.trace_writer import TraceWriter, open_trace
from hwasp.report.tracer import Tracer
from hwasp.text.decoding import GZIP_MAGIC

GZIP_WINDOW = 31
OPENING_BYTES = 4096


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
                if _unpacked(existing.read(OPENING_BYTES))[: len(start)] not in (
                    b"",
                    start.encode(),
                ):
                    raise UsageError(f"{path} exists and is no {kind}, so it is not overwritten")


def _unpacked(opening: bytes) -> bytes:
    if opening.startswith(GZIP_MAGIC):
        with contextlib.suppress(zlib.error):
            return zlib.decompressobj(GZIP_WINDOW).decompress(opening) or opening
    return opening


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
        self.digest: Digest | None = None
        self.writer: TraceWriter | None = None
        self.tracer: Tracer | None = None

    def attach(self, program: Program, reasoner: Reasoner) -> None:
        """Before the search. Until now, the files of an earlier run are left as they are."""
        header = {**self.header, "priorities": sorted(program.priorities, reverse=True)}
        self.digest = Digest(header) if self.report else None
        if self.trace:
            with writing(self.trace):
                self.writer = open_trace(self.trace)
            self.write(header)
        self.reasoner = reasoner
        self.tracer = Tracer(program, reasoner, self.write if self.trace else None, self.digest)
        self.tracer.listen()

    def write(self, event: Event) -> None:
        if self.writer:
            try:
                self.writer.write(event)
            except OSError:
                with writing(self.trace):
                    self.close_trace()
                    raise

    def on_model(self, model: Model) -> None:
        if self.tracer:
            self.tracer.on_model(model)

    def close_trace(self) -> None:
        writer, self.writer = self.writer, None
        if writer:
            with writing(self.trace):
                writer.close()

    def finish(
        self, status: str, lower: Sequence[int], cut_short: str | None, stalled: bool
    ) -> None:
        tracer, self.tracer = self.tracer, None
        if tracer:
            if status != "UNSATISFIABLE":
                tracer.note_bound(lower)
            reasoner, details = self.reasoner, {}
            if lazy := reasoner.program.lazy:
                details["lazy_rules"] = lazy.figures(reasoner.used_instances())
            tracer.note("end", status=status, cut_short=cut_short, stalled=stalled, **details)
            self.close_trace()
            if self.digest and self.report:
                write_page(self.digest, self.report)
