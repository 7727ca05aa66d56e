"""How the system bounds a run: the signals that stop it, and its memory."""

import signal

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM, signal.SIGXCPU)


def limit_memory(size: int) -> int:
    """Counts what the process can write to, and not the address space that threads reserve.

    Returns the limit as it was.
    """
    import resource

    usual, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if hard != resource.RLIM_INFINITY:
        size = min(size, hard)
    resource.setrlimit(resource.RLIMIT_DATA, (size, hard))
    return usual
