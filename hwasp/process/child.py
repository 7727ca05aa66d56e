"""A process that a host runs. Neither it nor its descendants outlive hwasp."""

import os
import signal
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import IO

from hwasp.process.lifeline import Lifeline
from hwasp.pulse import Pulse

STANDARD_ERROR = 2
# How long a host waits for its child between two pulses.
WAIT_SECONDS = 0.05


class Child:
    def __init__(
        self,
        command: Sequence[str],
        stdout: int | IO[bytes] = STANDARD_ERROR,
        stderr: int | IO[bytes] = STANDARD_ERROR,
        descriptors: Sequence[int] = (),
        environment: Mapping[str, str] | None = None,
    ) -> None:
        """Raises OSError if the command cannot be started."""
        self._lifeline = Lifeline()
        try:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                pass_fds=(self._lifeline.far_end, *descriptors),
                env=environment,
                start_new_session=True,
            )
        except BaseException:
            self._lifeline.close()
            raise
        self._lifeline.tie(-self.process.pid)

    def ends_within(self, seconds: float) -> bool:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(seconds)
        return self.process.returncode is not None

    def finish(self, pulse: Pulse) -> int:
        """Waits for the exit code. What the process has started ends with it."""
        try:
            while not self.ends_within(WAIT_SECONDS):
                pulse()
        finally:
            self.kill()
        return self.process.returncode

    def kill(self) -> None:
        if self._lifeline.closed:
            return
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self._lifeline.close()

    def ending(self) -> str:
        """How it ended, for a message."""
        code = self.process.returncode
        if code < 0:
            return f"was ended by signal {-code} ({signal.strsignal(-code)})"
        return f"exited with code {code}"
