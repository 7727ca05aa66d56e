"""The scripts that WASP's own flags name. Each run imports this, so it imports little itself."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WaspScripts:
    """The texts of the flags, as they were given."""

    interpreter: str | None = None  # --interpreter
    directory: str | None = None  # --script-directory
    heuristic: str | None = None  # --heuristic-scriptname="name p1 p2"
    plugins: str | None = None  # --plugins-files="first p1,second"
