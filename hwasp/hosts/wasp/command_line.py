"""The scripts that WASP's own flags name. Each run imports this, so it imports little itself."""

from typing import NamedTuple

from hwasp.errors import UsageError

SUFFIXES = {"python": ".py", "perl": ".pl"}


class Mention(NamedTuple):
    """One script, as a flag names it."""

    name: str
    parameters: list[str]
    chooses: bool


class WaspScripts(NamedTuple):
    """The texts of the flags, as they were given."""

    interpreter: str | None = None  # --interpreter
    directory: str | None = None  # --script-directory
    heuristic: str | None = None  # --heuristic-scriptname="name p1 p2"
    plugins: str | None = None  # --plugins-files="first p1,second"

    def mentions(self) -> list[Mention]:
        """In the order in which WASP calls them. Raises UsageError if the flags do not fit."""
        if self.interpreter not in (None, *SUFFIXES):
            raise UsageError(f"--interpreter is {self.interpreter!r}, but must be python or perl")
        plugins = [] if self.plugins is None else self.plugins.split(",")
        mentions = [self._read("--plugins-files", text, False) for text in plugins]
        if self.heuristic is not None:
            mentions.append(self._read("--heuristic-scriptname", self.heuristic, True))
        return mentions

    def _read(self, flag: str, text: str, chooses: bool) -> Mention:
        name, *parameters = text.strip().split(" ")
        if not name:
            raise UsageError(f"{flag} lacks the name of a script")
        if self.interpreter is None:
            raise UsageError(f"{flag} needs --interpreter=python or --interpreter=perl")
        if parameters and self.interpreter == "perl":
            raise UsageError(f"{flag} gives {name} parameters, but only Python scripts take any")
        return Mention(name, parameters, chooses)
