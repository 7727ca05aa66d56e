"""What the WASP host needs of a script, whatever its language."""

from collections.abc import Mapping, MutableMapping
from pathlib import Path
from typing import Protocol

from hwasp.errors import DriverError
from hwasp.pulse import Pulse


class Script(Protocol):
    path: Path

    def defines(self, name: str) -> bool: ...

    def ignore(self, name: str) -> None:
        """From now on the function counts as not defined."""

    def locate(self, name: str) -> str:
        """The file, and the line of the function if there is one."""

    def tell(self, name: str, *arguments: int) -> None:
        """Call a function for its effect, now or before the next `ask`."""

    def ask(self, name: str, *arguments: int) -> list[int]:
        """Call a function. A single number comes back as a list of one, and nothing as none."""

    def arity(self, name: str) -> int | None:
        """How many arguments the function takes, or None if it takes any number."""

    def reads_past_first_argument(self, name: str) -> bool:
        """As far as the function's text tells."""

    def table(self, name: str) -> MutableMapping[str, int] | None:
        """A global dictionary that the script wants filled."""

    def set_directory(self, directory: str) -> None: ...

    def name_variables(self, names: Mapping[int, str]) -> None: ...

    def pulse_with(self, pulse: Pulse) -> None: ...

    def close(self) -> None: ...


def breach(script: Script, name: str, cause: str) -> DriverError:
    return DriverError(f"{script.locate(name)}: in {name}: {cause}")


def announce(script: Script, name: str, *arguments: int) -> None:
    if script.defines(name):
        script.tell(name, *arguments)


def consult(script: Script, name: str, *arguments: int) -> list[int]:
    return script.ask(name, *arguments) if script.defines(name) else []


def first_defined(script: Script, *names: str) -> str | None:
    return next(filter(script.defines, names), None)
