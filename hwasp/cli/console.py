"""The two streams of the command, and clingo's form for messages."""

import contextlib
import errno

from hwasp.report.sink import OutputError, Sink

OUT_OF_MEMORY = 33
# How a lack of memory shows in clingo, in the loader of shared libraries and in `threading`.
MEMORY_SYMPTOMS = ("bad_alloc", "failed to map segment", "Cannot allocate", "start new thread")


def is_out_of_memory(error: BaseException) -> bool:
    if isinstance(error, OSError) and error.errno == errno.ENOMEM:
        return True
    if isinstance(error, ImportError | RuntimeError):
        return any(symptom in str(error) for symptom in MEMORY_SYMPTOMS)
    return isinstance(error, MemoryError)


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
        self.say(f"*** ERROR: (hwasp): {message}")
        return exit_code
