"""A Perl script whose subroutines can be called. Calls with no result wait for the next request."""

import os
import re
import sys
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from hwasp import shipped
from hwasp.driving.faults import Misuse
from hwasp.driving.parameter import Parameter
from hwasp.errors import DriverError, Stopped, UsageError
from hwasp.hosts.parameters import TRUTH, Parameters
from hwasp.hosts.perl.pipe import Pipe
from hwasp.hosts.source_text import explain_stray, first_line, path_named, read_source
from hwasp.program.constants import OUT_OF_MEMORY
from hwasp.pulse import Pulse

# What perl may ask while it works on a call. The answer is numbers and texts.
Question = Callable[..., tuple[Iterable[int], Iterable[str]]]

# This many numbers wait at most, so that a search without requests does not hoard its events.
BATCH_SIZE = 1 << 15
# For END blocks and files that the script has left open.
FAREWELL_SECONDS = 2.0
STRAY = re.compile(r"Unrecognized character .* near column \d+(?: at (.+) line (\d+))?")
FIRST_ARGUMENT = re.compile(r"\(\s*\$\w+\s*\)\s*=\s*@_\b|\$_\[0\]")
LATER_ARGUMENTS = re.compile(r"@_\b|\$_\[|\$#_\b|\A\s*\([^)]*@\w")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


class Interpreter:
    def __init__(self, path: Path, params: Parameters, pulse: Pulse) -> None:
        self.path = path
        self.questions: dict[str, Question] = {
            "params": self._give_params,
            "source": lambda file: ((), [read_source(Path(os.fsdecode(bytes.fromhex(file))))]),
        }
        self._source = read_source(path)
        self._params = params
        self._calls = array("i")  # each is a subroutine's code, a count and that many arguments
        self._busy = True
        folders = (Path(__file__).parent, path.resolve().parent, shipped.folder("drivers"))
        options = [*(f"-I{folder}" for folder in folders), "-MHwasp::Host", "-eHwasp::Host::serve"]
        try:
            self._pipe = Pipe([*options, "--", *map(str, (path, folders[1], params.seed))], pulse)
        except OSError as error:
            cause = (
                "none is on the PATH" if isinstance(error, FileNotFoundError) else error.strerror
            )
            raise DriverError(f"{path}: this driver needs perl, but {cause}") from None
        try:
            self._codes = {name: code for code, name in enumerate(self._result("loading"))}
            params.decline_others(str(path))
        except BaseException:
            self.close()
            raise

    def defines(self, name: str) -> bool:
        return name in self._codes

    def ignore(self, name: str) -> None:
        del self._codes[name]

    def subroutines(self) -> list[str]:
        return list(self._codes)

    def locate(self, name: str) -> str:
        line = first_line(rf"^[^#\n]*(\bsub\s+|@){re.escape(name)}\b", self._source)
        return f"{self.path}:{line}" if line else str(self.path)

    def arity(self, name: str) -> None:
        """A subroutine takes any number of arguments."""

    def reads_past_first_argument(self, name: str) -> bool:
        text = re.sub(r"(?<!\$)#.*", "", self._source)
        found = re.search(rf"\bsub\s+{name}\b(.*?)(?:\bsub\s+\w|\Z)", text, re.DOTALL)
        return not found or bool(LATER_ARGUMENTS.search(FIRST_ARGUMENT.sub("", found[1])))

    def table(self, name: str) -> None:
        """WASP fills no variable of a Perl script."""

    def set_directory(self, directory: str) -> None:
        self.request("-directory", (), [directory])

    def pulse_with(self, pulse: Pulse) -> None:
        self._pipe.pulse = pulse

    def tell(self, name: str, *arguments: int) -> None:
        self._calls.extend((self._codes[name], len(arguments), *arguments))
        if len(self._calls) > BATCH_SIZE:
            self.request("-nothing")

    def tell_first(self, name: str, arguments: list[int]) -> None:
        """Ahead of the calls that wait."""
        self._calls[:0] = array("i", [self._codes[name], len(arguments), *arguments])

    def request(
        self, name: str, arguments: Sequence[int] = (), texts: Iterable[str] = ()
    ) -> list[str]:
        calls, self._calls = self._calls, array("i")
        calls.extend((self._codes[name], len(arguments), *arguments))
        self._busy = True
        return self._result(name, (calls, texts))

    def ask(self, name: str, *arguments: int) -> list[int]:
        values = self.request(name, arguments)
        try:
            return [int(value or 0) for value in values]  # Perl's false is empty
        except ValueError:
            cause = f"expected integers, but got {', '.join(values)[:60]}"
            raise DriverError(f"{self.locate(name)}: in {name}: {cause}") from None

    def name_variables(self, names: Mapping[int, str]) -> None:
        if self.defines("addedVarName"):
            self.request("-names", list(names), names.values())

    def is_idle(self) -> bool:
        """Not if a call was broken off, or has failed."""
        return not self._busy

    def close(self) -> None:
        """Events that still wait are delivered, unless the run is failing anyway."""
        failure = sys.exc_info()[1]
        try:
            if self._calls and not self._busy and isinstance(failure, GeneratorExit | None):
                self.request("-nothing")
        except Stopped:
            pass
        finally:
            self._pipe.hang_up()
            try:
                self._pipe.child.ends_within(0 if self._busy else FAREWELL_SECONDS)
            finally:
                self._busy = True
                self._pipe.child.kill()

    def _result(
        self, name: str, frame: tuple["array[int]", Iterable[str]] | None = None
    ) -> list[str]:
        try:
            while True:
                if frame:
                    self._pipe.send(*frame)
                verb, *texts = self._pipe.receive()
                if verb == "result":
                    self._busy = False
                    return texts
                if verb == "failure":
                    raise self._failure(*texts)
                frame = self._answer(verb, texts)
        except EOFError:
            child = self._pipe.child
            cause = child.ending() if child.ends_within(FAREWELL_SECONDS) else "closed its pipe"
            if child.process.returncode == OUT_OF_MEMORY:
                if "::exit" not in self._source:
                    raise MemoryError from None
                cause = "exited, or ran out of memory"
            raise DriverError(f"{self.locate(name)}: in {name}: perl {cause}") from None

    def _answer(self, question: str, texts: list[str]) -> tuple["array[int]", Iterable[str]]:
        """The first text is a complaint for the script to die with, or empty."""
        try:
            numbers, answers = self.questions[question](*texts)
        except Misuse as error:
            return array("i"), [str(error)]
        return array("i", numbers), ["", *answers]

    def _failure(self, name: str, line: str, message: str) -> DriverError:
        place = f"{self.path}:{line}" if line else self.locate(name)
        quoted = self._source.split("\n")[int(line) - 1 : int(line)] if line else []
        first, *rest = message.rstrip().split("\n")
        lines = [f"{place}: in {name}: {first}", *(f"  {text}" for text in rest)]
        lines += [f"    {text.strip()}" for text in quoted]
        if stray := STRAY.match(first):
            file = path_named(stray[1]) if stray[1] else self.path
            lines += explain_stray(file, int(stray[2] or line or 1))
        return DriverError("\n".join(lines))

    def _give_params(self, *defaults: str) -> tuple[Iterable[int], Iterable[str]]:
        """Where the default is a number, the value must be one, or a truth value."""
        given = {key.replace("-", "_"): str(value) for key, value in self._params.items()}
        values = []
        for key, default in zip(defaults[::2], defaults[1::2], strict=False):
            value = given.get(key, default)
            read = as_number if NUMBER.fullmatch(default) else str
            if read is as_number and not NUMBER.fullmatch(value):
                if value.lower() not in TRUTH:
                    expected = "a number, true or false"
                    raise UsageError(f"--param {key}={value}: {self.path} expects {expected}")
                value = str(int(TRUTH[value.lower()]))
            self._params.declare(Parameter(key, type(read(default)), read(default)), read(value))
            values += [key, value] if key in given else []
        return (), values


def as_number(text: str) -> int | float | str:
    """Perl does not tell numbers from texts."""
    if not NUMBER.fullmatch(text):
        return text
    return int(text) if text.lstrip("+-").isdigit() else float(text)
