"""How a run's result or failure becomes its exit code and message."""

import errno
import os
import re

from hwasp.cli.console import OUT_OF_MEMORY, Console, with_visible_returns
from hwasp.engine.answers import Status
from hwasp.engine.summary import Summary
from hwasp.errors import DriverError, HwaspError, InputError, is_out_of_memory

INTERNAL_ERROR = 70
# file:line, then perhaps a column or a range.
LOCATION = r".+?:\d+(:\d+(-\d+(:\d+)?)?)?: "


def result_code(run: Summary, cut_short: bool) -> int:
    if run.status is Status.UNSATISFIABLE:
        return 20
    if run.exhausted:
        return 30
    return (10 if run.last else 0) + cut_short


def explain(failure: BaseException, console: Console) -> int:
    """Prints the message, and returns the exit code."""
    if isinstance(failure, SystemExit):  # of a program that makes its own calls
        return failure.code if isinstance(failure.code, int) else console.fail(str(failure), 1)
    if is_out_of_memory(failure):
        return console.fail("out of memory", OUT_OF_MEMORY)
    if isinstance(failure, InputError | DriverError) and re.match(LOCATION, str(failure)):
        # As in clingo: editors look for the location at the start of a line, wrappers for "***".
        console.say(with_visible_returns(str(failure)))
        summary = "bad input" if isinstance(failure, InputError) else "the driver failed"
        return console.fail(summary, failure.exit_code)
    if isinstance(failure, HwaspError):
        return console.fail(str(failure), failure.exit_code)
    if isinstance(failure, OSError) and failure.errno in (errno.EMFILE, errno.ENFILE):
        return console.fail("too many open files; raise ulimit -n", INTERNAL_ERROR)
    import traceback

    if os.environ.get("HWASP_TRACEBACK"):
        console.say("".join(traceback.format_exception(failure)))
    place = traceback.extract_tb(failure.__traceback__)[-1]
    return console.fail(
        f"internal error at {os.path.basename(place.filename)}:{place.lineno}: {failure!r} "
        "(HWASP_TRACEBACK=1 shows more)",
        INTERNAL_ERROR,
    )
