"""Writes a trace so that a kill leaves a readable file."""

import gzip
from pathlib import Path

from hwasp.report.trace_file import Event, line_of

BATCH_LINES = 4096
BATCH_SECONDS = 0.1
QUICK_COMPRESSION = 1


class TraceWriter:
    """Each line goes out at once, so that a kill or a hung driver hides nothing."""

    def __init__(self, path: Path, mode: str) -> None:
        self.file = path.open(mode)

    def write(self, event: Event) -> None:
        self.put(line_of(event).encode("ascii"))

    def put(self, data: bytes) -> None:
        self.file.write(data)
        self.file.flush()

    def close(self) -> None:
        self.file.close()


class GzipTraceWriter(TraceWriter):
    """Each batch of lines is a whole gzip member, and readers take members in a row as one file."""

    def __init__(self, path: Path, mode: str) -> None:
        super().__init__(path, mode)
        self.batch: list[str] = []
        self.due = 0.0

    def write(self, event: Event) -> None:
        self.batch.append(line_of(event))
        time = event.get("time")  # the header has none
        if time is None or time >= self.due or len(self.batch) >= BATCH_LINES:
            self.due = (time or 0) + BATCH_SECONDS
            self.put_batch()

    def put_batch(self) -> None:
        lines, self.batch = self.batch, []
        self.put(gzip.compress("".join(lines).encode("ascii"), QUICK_COMPRESSION, mtime=0))

    def close(self) -> None:
        with self.file:
            if self.batch:
                self.put_batch()


def open_trace(path: Path, appends: bool = False) -> TraceWriter:
    kind = GzipTraceWriter if path.suffix.lower() == ".gz" else TraceWriter
    return kind(path, "ab" if appends else "wb")
