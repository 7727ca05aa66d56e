"""The drivers and encodings that come with hwasp, found by their bare names."""

import os
from pathlib import Path

KINDS = ("drivers", "encodings")


def folder(kind: str) -> Path:
    """Inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).parent
    return package / kind if (package / kind).is_dir() else package.parent / kind


def find(path: "str | os.PathLike[str]", first: str = "drivers") -> Path:
    """The shipped file for a relative path that does not exist; otherwise the path itself.

    `first` is the kind to prefer, since a declarative driver and an encoding may share a name.
    """
    given = Path(path)
    if given.is_absolute() or os.path.lexists(given) or ".." in given.parts:
        return given
    for kind in sorted(KINDS, key=first.__ne__):
        inside = given.relative_to(kind) if given.parts[:1] == (kind,) else given
        if os.path.isfile(folder(kind) / inside):
            return folder(kind) / inside
    return given


def listing() -> dict[str, list[Path]]:
    """The files of each kind that a user can run, without headers and helper modules."""
    return {
        kind: sorted(
            path
            for path in folder(kind).rglob("*")
            if path.suffix in (".py", ".pl", ".c", ".cpp", ".lp") and not path.name.startswith("_")
        )
        for kind in KINDS
    }
