"""The `hwasp` command."""

import gc
import signal
import sys
from typing import NoReturn

from hwasp.process.limits import STOP_SIGNALS


def main() -> NoReturn:
    # A signal that comes during the imports waits for the handlers that print a proper result.
    signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    gc.disable()  # importing makes many objects and no garbage
    from hwasp.cli.entry import run_process

    run_process(sys.argv[1:])
