"""How the system bounds a run: the signals that stop it, and its memory."""

from hwasp.process.signals import signal

ALWAYS_STOPPING = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM, signal.SIGXCPU)
# The run cannot go on after these, not even to its next pulse.
CRASH_SIGNALS = (
    *(signal.SIGSEGV, signal.SIGBUS, signal.SIGFPE, signal.SIGILL),
    *(signal.SIGABRT, signal.SIGTRAP, signal.SIGSYS),
)
# These end no process, or cannot be caught. Some exist only on some systems.
UNHANDLED = "SIGCHLD SIGCONT SIGURG SIGWINCH SIGINFO SIGTSTP SIGTTIN SIGTTOU SIGSTOP SIGKILL"


def stop_signals() -> set[int]:
    """Those that would end the process. One that `nohup` ignores, or a caller handles, does not."""
    others = {*CRASH_SIGNALS, *(getattr(signal, name, 0) for name in UNHANDLED.split())}
    ending = (n for n in signal.valid_signals() - others if signal.getsignal(n) is signal.SIG_DFL)
    return {*ALWAYS_STOPPING, *ending}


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
