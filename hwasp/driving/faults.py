"""Messages that point at the driver's code, and at none of ours."""

import difflib
import inspect
import linecache
import re
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from types import FrameType

from hwasp.driving.printing import divert, restore
from hwasp.errors import DriverError, Stopped, is_out_of_memory

# These end a run for reasons that are not the driver's fault.
NOT_FAULTS = (Stopped, KeyboardInterrupt, MemoryError)
MAX_CALLERS = 8
CONSTRAINING = ("check_answer", "get_inferences", "get_watched_literals", "on_unroll_watched")
PLUMBING = ("hwasp.", "importlib.", "_frozen_importlib", "_sitebuiltins", "collections.abc")


class Misuse(Exception):
    """A breach of the protocol. The host adds where it happened."""


def suggestion(word: str, known: Iterable[str]) -> str:
    nearest = difflib.get_close_matches(word, list(known), n=1, cutoff=0.5)
    return f"; did you mean {nearest[0]}?" if nearest else ""


def misspellings(
    names: Iterable[str], missing: Sequence[str], locate: Callable[[str], str]
) -> list[str]:
    """Warns of each name that seems meant for a missing method, as `getChoice` is.

    A constraint that is never called would let wrong answers pass, so that is an error.
    """
    warnings = []
    for name in sorted(name for name in names if not name.startswith("_")):
        spelt = re.sub("(?<=[a-z])(?=[A-Z])", "_", name).lower()
        for nearest in difflib.get_close_matches(spelt, missing, n=1, cutoff=0.85):
            warnings.append(f"{locate(name)}: {name} is never called; did you mean {nearest}?")
            if difflib.get_close_matches(spelt, {*CONSTRAINING} & {nearest}, cutoff=0.9):
                raise DriverError(f"{warnings[-1]} If it is a helper, call it _{name}")
    return warnings


def sketch(value: object) -> str:
    """A value as a message shows it, whatever its `__repr__` does."""
    try:
        text = repr(value)
    except Exception:
        text = f"a {type(value).__name__}"
    return text if len(text) <= 60 else text[:57] + "..."


def describe(error: BaseException) -> str:
    if isinstance(error, (Misuse, DriverError)):
        return str(error)
    if isinstance(error, SystemExit):
        return f"the driver called exit({sketch(error.code)})"
    text = error.msg if isinstance(error, SyntaxError) else sketch_message(error)
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def sketch_message(error: BaseException) -> str:
    try:
        return str(error)
    except Exception:
        return ""


def definition_of(code: object) -> tuple[str, int] | None:
    """Where a function, or a suspended generator, stands."""
    if inspect.isgenerator(code):
        frame = code.gi_frame
        return code.gi_code.co_filename, frame.f_lineno if frame else code.gi_code.co_firstlineno
    compiled = getattr(inspect.unwrap(code) if callable(code) else code, "__code__", None)
    return (compiled.co_filename, compiled.co_firstlineno) if compiled else None


def is_ours(frame: FrameType) -> bool:
    module = str(frame.f_globals.get("__name__", ""))
    if module.startswith("hwasp.drivers."):
        return False
    return module.startswith(PLUMBING)


def fault(error: BaseException, method: str, place: str) -> DriverError:
    """Blame the innermost line of the driver's own file, or `place` if none of it was running."""
    calls = [
        (frame.f_code.co_filename, line, frame.f_code.co_name)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not is_ours(frame)
    ]
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        calls.append((error.filename, error.lineno, "<module>"))
    if not calls:
        return DriverError(f"{place}: in {method}: {describe(error)}")
    file, line, _ = [call for call in calls if call[0] == calls[0][0]][-1]
    lines = [f"{file}:{line}: in {method}: {describe(error)}"]
    calls = list(dict.fromkeys(calls))[-MAX_CALLERS:]
    for file, line, function in calls:
        if len(calls) > 1:
            lines.append(f"  {file}:{line}: in {function}")
        if source := linecache.getline(file, line).strip():
            lines.append(f"    {source}")
    return DriverError("\n".join(lines))


@contextmanager
def running_user_code(method: str, place: str) -> Iterator[None]:
    is_diverted = divert()
    try:
        yield
    except NOT_FAULTS:
        raise
    except BaseException as error:
        if isinstance(error, DriverError) and method == "loading":
            raise
        if isinstance(error, ImportError) and is_out_of_memory(error):
            raise MemoryError from error
        raise fault(error, method, place) from error
    finally:
        if is_diverted:
            restore()
