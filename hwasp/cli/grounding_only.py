"""Runs that only ground: `--ground-to`, and gringo's own output formats."""

import gzip
import os
import signal
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NoReturn

from hwasp.api.options import options_of
from hwasp.api.request import sources_of
from hwasp.cli.console import Console
from hwasp.cli.exit_codes import explain
from hwasp.errors import HwaspError, Stopped, UsageError
from hwasp.flags.keywords import solve_keywords
from hwasp.formats.stored_names import name_lines
from hwasp.grounding.grounded_names import GroundedNames
from hwasp.loading import SeveralCalls, load, read_source
from hwasp.process.child import Child
from hwasp.process.limits import limit_memory, stop_signals
from hwasp.pulse import idle
from hwasp.text.decoding import CHUNK_SIZE
from hwasp.text.destinations import check_destination, writing
from hwasp.text.sources import Source

END_OF_STEP = b"0\n"
QUICK_COMPRESSION = 1
INTERRUPTED = 1
CLINGOS_USAGE_CODES = (1, 128)


def ground_only(flags: Mapping[str, Any], console: Console, whole_process: bool) -> int:
    """Returns the exit code."""
    try:
        if whole_process:
            take_over_limits(flags)
        if flags["ground_to"] is not None and flags["gringo"]:
            raise UsageError("--ground-to writes aspif, and goes with none of gringo's formats")
        sources = sources_of(flags["files"] or ["-"])
        constants = solve_keywords(flags)["constants"]
        if flags["gringo"]:
            return run_gringo(sources, constants, flags, console)
        store(sources, constants, flags, console)
        return 0
    except BrokenPipeError:
        return 0
    except Stopped:
        return console.fail("grounding was stopped before its end", INTERRUPTED)
    except Exception as error:
        return explain(error, console)


def take_over_limits(flags: Mapping[str, Any]) -> None:
    def stop(*_: object) -> NoReturn:
        signal.pthread_sigmask(signal.SIG_BLOCK, signals)  # while files are removed
        raise Stopped

    for number in (signals := stop_signals()):
        signal.signal(number, stop)
    signal.setitimer(signal.ITIMER_REAL, min(flags["time_limit"] or 0, 2**30))
    if flags["memory_limit"]:
        limit_memory(flags["memory_limit"])
    signal.pthread_sigmask(signal.SIG_UNBLOCK, signals)


def store(
    sources: Sequence[Source], constants: list[str], flags: Mapping[str, Any], console: Console
) -> None:
    """The file is replaced only once its successor is whole."""
    path = Path(flags["ground_to"])
    if str(path) == "-" or (path.exists() and not path.is_file()):
        raise UsageError(f"--ground-to={flags['ground_to']}: expected the name of a file")
    check_destination(path, "ground program", "asp 1 ")
    held = [b""]  # the last block, since the names go before its end

    def copy(block: bytes) -> None:
        with writing(path):
            file.write(held.pop())
        held.append(block)

    with ExitStack() as stack:
        with writing(path):
            target = path.resolve()
            folder = stack.enter_context(tempfile.TemporaryDirectory(dir=target.parent))
            draft, is_packed = Path(folder, path.name), path.suffix.lower() == ".gz"
            opened = gzip.open(draft, "wb", QUICK_COMPRESSION) if is_packed else draft.open("wb")
            file: Any = stack.enter_context(opened)
        program = load(
            sources,
            constants=constants,
            warnings=flags["warn"],
            on_message=console.say,
            integers=options_of(solve_keywords(flags)).integers,
            copy=copy,
        )
        if isinstance(program, SeveralCalls):
            raise UsageError("--ground-to stores one step, and this program makes its own calls")
        stack.callback(program.release)
        names = program.name_atoms() if program.name_atoms else None
        if not isinstance(names, GroundedNames):
            raise UsageError("--ground-to takes only files in gringo's language")
        with writing(path):
            file.write(held.pop().removesuffix(END_OF_STEP))
            file.writelines(name_lines(names, names.numbering))
            file.write(END_OF_STEP)
            file.close()
            draft.replace(target)


def run_gringo(
    sources: Sequence[Source], constants: list[str], flags: Mapping[str, Any], console: Console
) -> int:
    """gringo gets the text as any run reads it, and its messages get the true files and lines."""
    source, aspif = read_source(sources, flags["warn"], console.say, constants)
    with tempfile.TemporaryDirectory(prefix="hwasp-") as folder:
        ground, text, log = (Path(folder, name) for name in ("ground.aspif", "text.lp", "log"))
        with writing(Path(folder)):
            ground.write_bytes(aspif[1] if aspif else b"")
            text.write_bytes(source.joined().encode())
        words = [*flags["gringo"], *(f"--warn={kind}" for kind in flags["warn"])]
        script = Path(__file__).with_name("gringo.py")
        command = [sys.executable, str(script), *words]
        files = map(str, [ground, text] if aspif else [text])
        child = relay_output([*command, *files], log, console)
        if said := log.read_text("utf-8", "replace").rstrip():
            console.say(source.relocate_copy(said, str(text)))
    if (code := child.process.returncode) < 0:
        raise HwaspError(f"the grounder {child.ending()}")
    return UsageError.exit_code if code in CLINGOS_USAGE_CODES else code


def relay_output(command: list[str], log: Path, console: Console) -> Child:
    """gringo itself would not notice a full disk. Returns once it has ended."""
    output, far_end = os.pipe()
    environment = {**os.environ, "PYTHONUNBUFFERED": ""}  # which would unbuffer gringo too
    with open(output, "rb") as reader, log.open("wb") as messages:
        with open(far_end, "wb") as writer:
            child = Child(command, writer, messages, environment=environment)
        try:
            while chunk := reader.read1(CHUNK_SIZE):
                console.output.write(chunk.decode(errors="surrogateescape"))
            console.output.flush()
            child.finish(idle)
        finally:
            child.kill()
    return child
