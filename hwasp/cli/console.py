"""The two streams of the command, and clingo's form for messages."""

import contextlib

from hwasp.errors import OutputError
from hwasp.output.sink import Sink

OUT_OF_MEMORY = 33


class Console:
    def __init__(self, output: int, messages: int) -> None:
        self.output = Sink(output)
        self.messages = messages

    def say(self, message: str) -> None:
        """A message that cannot be delivered must not end the run."""
        with contextlib.suppress(BrokenPipeError, OutputError):
            sink = Sink(self.messages)
            sink.write(message if message.endswith("\n") else message + "\n")
            sink.flush()

    def note(self, message: str) -> None:
        self.say(f"*** Info : (hwasp): {message}")

    def warn(self, message: str) -> None:
        self.say(f"*** Warn : (hwasp): {message}")

    def fail(self, message: str, exit_code: int) -> int:
        self.say(f"*** ERROR: (hwasp): {with_visible_returns(message)}")
        return exit_code


def with_visible_returns(message: str) -> str:
    """A batch script with CRLF line ends passes a CR, which would hide what is wrong."""
    return message.replace("\r", "\\r")
