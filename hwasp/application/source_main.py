"""What becomes of source files if no application says: a `main`, incmode, or one call."""

import sys
import tempfile
from collections.abc import Callable
from typing import NoReturn, TypeAlias

from clingo import Control, MessageCode

from hwasp.application.incmode import run_incmode
from hwasp.errors import HwaspError, InputError, is_out_of_memory
from hwasp.grounding.scripts import PythonScripts
from hwasp.loading import SourceInput

Logger: TypeAlias = Callable[[MessageCode, str], None]


class SourceMain:
    """The text is loaded as a file, whose name tells its messages from those about later texts."""

    def __init__(self, input: SourceInput, log: Logger, enables_scripts: bool) -> None:
        self._source, self._aspif = input
        self._log = log
        self._enables_scripts = enables_scripts
        self._path = "<block>"
        self._scripts: PythonScripts | None = None
        self._script_failure: str | None = None

    def log(self, code: MessageCode, message: str) -> None:
        self._log(code, self._relocate(message))

    def __call__(self, control: Control) -> None:
        try:
            self._load(control)
            main = vars(sys.modules["__main__"]).get("main") if self._source.main_place else None
            if callable(main):
                self._call(main, control)
            elif self._source.incmode_place:
                run_incmode(control)
            else:
                control.ground([("base", [])])
                control.solve()
        except RuntimeError as error:
            if isinstance(error, HwaspError) or is_out_of_memory(error):
                raise
            raise InputError(self._relocate(self._script_failure or str(error)).rstrip()) from None

    def _load(self, control: Control) -> None:
        try:
            with tempfile.TemporaryDirectory() as folder:
                self._path = f"{folder}/text"
                if self._enables_scripts:
                    self._scripts = PythonScripts(self._source.origins(), self._fail, self._path)
                    self._scripts.enable()
                if self._aspif:
                    _load_as(f"{folder}/aspif", self._aspif[1], control)
                _load_as(self._path, self._source.joined().encode(), control)
        except OSError as error:
            raise InputError(f"no temporary copy could be written: {error.strerror}") from None

    def _call(self, main: Callable[[Control], object], control: Control) -> None:
        try:
            main(control)
        except Exception as error:
            if not self._scripts or isinstance(error, HwaspError) or is_out_of_memory(error):
                raise
            if self._script_failure and isinstance(error, RuntimeError):
                raise
            cause = self._relocate(self._scripts.describe(error)).rstrip()
            raise InputError(f"{self._source.main_place}: error: main failed:\n  {cause}") from None

    def _fail(self, message: str) -> NoReturn:
        """clingo turns the exception into a RuntimeError that holds its traceback."""
        self._script_failure = message
        raise InputError(self._relocate(message))

    def _relocate(self, message: str) -> str:
        return self._source.relocate_copy(message, self._path)


def _load_as(path: str, content: bytes, control: Control) -> None:
    with open(path, "wb") as file:
        file.write(content)
    control.load(path)
