"""Bytes to a ground program in flat arrays."""

from hwasp.input.loading import load
from hwasp.input.sources import Text

__all__ = ["Text", "load"]
