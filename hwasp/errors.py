"""The ways in which a run can fail, each with its exit code."""

import errno


class HwaspError(Exception):
    """A failure whose message is complete and meant for the user."""

    exit_code = 1


class UsageError(HwaspError):
    """An option is unknown, malformed or at odds with another."""

    exit_code = 2


class InputError(HwaspError):
    """The program cannot be read, grounded or supported."""

    exit_code = 65


class ControlError(UsageError, RuntimeError):
    """A call or setting that a `Control` cannot follow. clingo's users catch `RuntimeError`."""


class ProgramError(InputError, RuntimeError):
    """A statement that a growing program cannot take."""


class MoreSteps(InputError):
    """An incremental ground program goes on after its first step."""


class DriverError(HwaspError):
    """The driver cannot be loaded, raised, or broke the protocol."""

    exit_code = 70


class MissingDriver(DriverError):
    """Its file does not exist, which is bad input like a missing program."""

    exit_code = 65


class VerificationError(HwaspError):
    """An answer did not pass the independent check."""

    exit_code = 70


class OutputError(HwaspError):
    """The output, a trace or a report cannot be written, as on a full disk."""

    exit_code = 74


class Stopped(BaseException):
    """Unwinds a run that was interrupted; no `except Exception` in a driver can swallow it."""


class TimedOut(Stopped):
    """A time limit is what stopped it."""


class CloseEnough(Stopped):
    """The best answer is as close to the lower bound as was asked for."""


# How a lack of memory shows in C++, in the loader of shared libraries and in `threading`.
MEMORY_SYMPTOMS = (
    "bad_alloc",
    "failed to map segment",
    "cannot create shared object descriptor",
    "Cannot allocate",
    "start new thread",
)


def is_out_of_memory(error: BaseException) -> bool:
    if isinstance(error, OSError) and error.errno == errno.ENOMEM:
        return True
    if isinstance(error, ImportError | RuntimeError | OSError):
        return any(symptom in str(error) for symptom in MEMORY_SYMPTOMS)
    return isinstance(error, MemoryError)
