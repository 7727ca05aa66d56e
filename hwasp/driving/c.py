"""The import path that the manual gives for the C headers' folder."""

from pathlib import Path


def include_folder() -> Path:
    """Where `hwasp.h` and `hwasp.hpp` are, for building a driver as a shared library."""
    return Path(__file__).parents[1] / "hosts" / "c"
