"""Run one command under limits on its whole process tree, and report what the tree used.

    python supervisor.py PARENT_PID REPORT_FD SECONDS MEGABYTES COMMAND...

This is a process of its own so that it can adopt the tree's orphans, and can still end the tree
when the runner is killed. It imports nothing of ours: a child's peak memory starts at its parent's.
"""

import ctypes
import json
import os
import resource
import signal
import sys
import time
from contextlib import suppress

PR_SET_CHILD_SUBREAPER = 36
SAMPLE_SECONDS = 0.1
SAMPLING_SHARE = 0.02  # of one core, at most
AWAITED = {signal.SIGCHLD, signal.SIGTERM, signal.SIGINT, signal.SIGHUP}
PAGE_MB = resource.getpagesize() / 2**20


def descendants() -> dict[int, float]:
    """The resident megabytes of each process below this one."""
    children: dict[int, list[tuple[int, float]]] = {}
    for name in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as stat:
            fields = stat.read().rpartition(b")")[2].split()
            children.setdefault(int(fields[1]), []).append((int(name), int(fields[21]) * PAGE_MB))
    found = children.pop(os.getpid(), [])
    for pid, _ in found:
        found += children.pop(pid, [])
    return dict(found)


def proportional_mb(pid: int, resident: float) -> float:
    """The process's memory, with each shared page divided among those who share it."""
    with suppress(OSError), open(f"/proc/{pid}/smaps_rollup", "rb") as sizes:
        for line in sizes:
            if line.startswith(b"Pss:"):
                return int(line.split()[1]) / 1024
    return resident


def tree_mb() -> float:
    tree = descendants()
    if len(tree) == 1:
        return sum(tree.values())
    return sum(proportional_mb(pid, resident) for pid, resident in tree.items())


def end_tree() -> None:
    with suppress(ChildProcessError):
        while True:
            for pid in descendants():
                with suppress(OSError):
                    os.kill(pid, signal.SIGKILL)
            os.wait()


def exit_code(child: int) -> int | None:
    """Reap whatever has ended; give the child's exit code if it is among them."""
    while (ended := os.waitpid(-1, os.WNOHANG))[0]:
        if ended[0] == child:
            return os.waitstatus_to_exitcode(ended[1])
    return None


def supervise(
    parent: int, seconds: float, megabytes: float, command: list[str]
) -> dict[str, object]:
    ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    signal.pthread_sigmask(signal.SIG_BLOCK, AWAITED)
    start = time.monotonic()
    child = os.posix_spawnp(
        command[0],
        command,
        os.environ,
        setpgroup=0,
        setsigmask=(),
        setsigdef=(signal.SIGPIPE, signal.SIGXFSZ),  # Python ignores these
    )
    peak, pause = 0.0, SAMPLE_SECONDS
    try:
        while True:
            left = max(0.0, start + seconds - time.monotonic())
            received = signal.sigtimedwait(AWAITED, min(pause, left))
            wall, code = time.monotonic() - start, exit_code(child)
            if os.getppid() != parent or (received and received.si_signo != signal.SIGCHLD):
                sys.exit(1)
            if code is not None or wall >= seconds:
                break
            before = time.process_time()
            peak = max(peak, tree_mb())
            pause = max(SAMPLE_SECONDS, (time.process_time() - before) / SAMPLING_SHARE)
            if peak > megabytes:
                break
    finally:
        end_tree()
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return {
        "wall": round(wall, 4),
        "cpu": round(used.ru_utime + used.ru_stime, 4),
        "memory": round(max(peak, used.ru_maxrss / 1024), 1),
        "exit_code": code,
    }


def main() -> None:
    parent, report, seconds, megabytes, *command = sys.argv[1:]
    os.set_inheritable(int(report), False)
    try:
        usage = supervise(int(parent), float(seconds), float(megabytes), command)
    except OSError as error:
        print(f"cannot run {command[0]}: {error.strerror}", file=sys.stderr)
        usage = {"wall": 0.0, "cpu": 0.0, "memory": 0.0, "exit_code": 127}
    os.write(int(report), json.dumps(usage).encode())


if __name__ == "__main__":
    main()
