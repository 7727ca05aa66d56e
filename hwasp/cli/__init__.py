"""The `hwasp` command."""

import gc
import signal
import sys
from typing import NoReturn

from hwasp.cli.console import OUT_OF_MEMORY, Console
from hwasp.errors import is_out_of_memory
from hwasp.process.clean_up import end_process
from hwasp.process.streams import reserve_standard_output


def main() -> NoReturn:
    from hwasp.process.limits import STOP_SIGNALS

    # A signal that comes during the imports waits for the handlers that print a proper result.
    # One that comes even earlier, while Python itself starts, ends the process with no result.
    signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    gc.disable()  # importing makes many objects and no garbage
    console = Console(reserve_standard_output(), 2)
    try:
        from hwasp.cli.command import execute

        gc.freeze()
        gc.enable()
        code = execute(sys.argv[1:], console, whole_process=True)
    except Exception as error:
        if not is_out_of_memory(error):
            raise
        code = console.fail("out of memory", OUT_OF_MEMORY)
    end_process(code)
