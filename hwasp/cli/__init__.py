"""The `hwasp` command."""

import gc
import os
import sys
from typing import NoReturn

from hwasp.cli.console import OUT_OF_MEMORY, Console
from hwasp.errors import UsageError, is_out_of_memory
from hwasp.process.clean_up import end_process
from hwasp.process.streams import reserve_standard_output

LANGUAGES = {"clingo-dl": "dl", "clingcon": "clingcon"}  # by the name of a link to the command


def main() -> NoReturn:
    if sys.platform == "win32":  # which lacks fork, and the signals that the next import names
        print("hwasp does not run on Windows itself; install it under WSL", file=sys.stderr)
        sys.exit(UsageError.exit_code)
    from hwasp.process.limits import stop_signals
    from hwasp.process.signals import signal

    # A signal that comes during the imports waits for the handlers that print a proper result.
    # One that comes even earlier, while Python itself starts, ends the process with no result.
    signal.pthread_sigmask(signal.SIG_BLOCK, stop_signals())
    # HiGHS brings numpy, whose idle threads would each take time, and memory that a limit counts.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # importing makes many objects and no garbage
    console = Console(reserve_standard_output(), 2)
    try:
        from hwasp.cli.command import execute

        gc.freeze()
        gc.enable()
        name = os.path.basename(sys.argv[0])
        as_clingo, language = name == "clingo", LANGUAGES.get(name)
        code = execute(sys.argv[1:], console, True, as_clingo, language)
    except Exception as error:
        if not is_out_of_memory(error):
            raise
        code = console.fail("out of memory", OUT_OF_MEMORY)
    end_process(code)
