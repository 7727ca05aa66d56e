"""Our errors as clingo raises its own, for programs that catch `RuntimeError`."""

from hwasp.errors import InputError, UsageError


class ControlError(UsageError, RuntimeError):
    """A call or a setting that a `Control` cannot follow."""


class ProgramError(InputError, RuntimeError):
    """A statement that the program cannot take."""
