"""The pipe to perl, on descriptors of its own, so that the script's prints cannot corrupt it.

A frame holds two 32-bit sizes, that many 32-bit numbers, and that many bytes of texts, each of
which ends in NUL. Frames from perl hold only texts.
"""

import os
import select
import shutil
import struct
from array import array
from collections.abc import Iterable, Sequence

from hwasp.process.child import WAIT_SECONDS, Child
from hwasp.pulse import Pulse

HEADER = struct.Struct("ii")
READ_SIZE = 1 << 16


class Pipe:
    def __init__(self, arguments: Sequence[str], pulse: Pulse) -> None:
        """Raises OSError if perl cannot be started."""
        self.pulse = pulse
        perl_input, output = os.pipe()
        input_, perl_output = os.pipe()
        self._output = os.fdopen(output, "wb", buffering=0)
        self._input = os.fdopen(input_, "rb", buffering=0)
        ends = (perl_input, perl_output)
        try:
            command = [shutil.which("perl") or "perl", *arguments, *map(str, ends)]
            # Hashes keep one order, or the same seed would not give the same search.
            environment = {"PERL_HASH_SEED": "0", **os.environ}
            self.child = Child(command, descriptors=ends, environment=environment)
        except OSError:
            self.hang_up()
            raise
        finally:
            for descriptor in ends:
                os.close(descriptor)
        os.set_blocking(output, False)
        self._writable, self._readable = select.poll(), select.poll()
        self._writable.register(output, select.POLLOUT)
        self._readable.register(input_, select.POLLIN)

    def send(self, numbers: "array[int]", texts: Iterable[str] = ()) -> None:
        """Raises EOFError if perl has ended, as does `receive`."""
        text = "\0".join([*texts, ""]).encode(errors="surrogateescape")
        frame = memoryview(HEADER.pack(len(numbers), len(text)) + numbers.tobytes() + text)
        try:
            while frame := frame[self._output.write(frame) or 0 :]:
                self._wait(self._writable)
        except BrokenPipeError:
            raise EOFError from None

    def receive(self) -> list[str]:
        frame = bytearray()
        while len(frame) < HEADER.size or len(frame) < HEADER.size + HEADER.unpack_from(frame)[1]:
            self._wait(self._readable)
            if not (chunk := self._input.read(READ_SIZE)):
                raise EOFError
            frame += chunk
        return frame[HEADER.size :].decode(errors="replace").split("\0")[:-1]

    def _wait(self, ready: "select.poll") -> None:
        while not ready.poll(1000 * WAIT_SECONDS):
            self.pulse()
            # A process that the script forked may keep the pipe open.
            if self.child.ends_within(0) and not ready.poll(0):
                raise EOFError

    def hang_up(self) -> None:
        self._output.close()
        self._input.close()
