"""The protocol as headers for C and C++."""

from pathlib import Path


def include_folder() -> Path:
    """Where `hwasp.h` and `hwasp.hpp` are, for building a driver as a shared library."""
    return Path(__file__).parent
