"""Run one command under limits on its whole process tree, and report what the tree used.

    python supervisor.py REPORT_FD ORDERS COMMAND...

ORDERS holds the fields of `Orders` as JSON. This is a process of its own so that it can adopt the
tree's orphans, and can still end the tree when the runner is killed. It imports nothing of ours: a
child's peak memory starts at its parent's.
"""

import ctypes
import json
import os
import resource
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import psutil

PR_SET_CHILD_SUBREAPER = 36
SAMPLE_SECONDS = 0.1
SAMPLING_SHARE = 0.02  # of one core, at most
IDLE_LIMITS = 10  # a tree that neither has nor wants a core for so many CPU limits is stuck
AWAITED = {signal.SIGCHLD, signal.SIGTERM, signal.SIGINT, signal.SIGHUP}


class Orders(NamedTuple):
    parent: int
    seconds: float
    megabytes: float
    grace: float  # the seconds after the limit in which the command may print what it has
    stops_itself: bool  # if not, it is sent SIGTERM at the limit
    clock: str  # "wall" or "cpu"


def descendants() -> list[psutil.Process]:
    return psutil.Process().children(recursive=True)


def used_bytes(process: psutil.Process, shares_pages: bool) -> int:
    """A shared page is divided among those who share it, which is slower to find out."""
    with suppress(psutil.Error):
        with suppress(psutil.AccessDenied):
            if shares_pages:
                return int(process.memory_full_info().pss)
        return int(process.memory_info().rss)
    return 0


def tree_mb(tree: list[psutil.Process]) -> float:
    return sum(used_bytes(process, len(tree) > 1) for process in tree) / 2**20


def tree_cpu(tree: list[psutil.Process]) -> tuple[float, bool]:
    """The seconds used, also by processes that have ended, and whether any wants a core now."""
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds, is_running = ended.ru_utime + ended.ru_stime, False
    for process in tree:
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:4])
            is_running |= process.status() == psutil.STATUS_RUNNING
    return seconds, is_running


def end_tree() -> None:
    with suppress(ChildProcessError):
        while True:
            for process in descendants():
                with suppress(psutil.Error):
                    process.kill()
            os.wait()


def signal_group(group: int, number: int) -> bool:
    """Return whether anyone was there to get it."""
    try:
        os.killpg(group, number)
    except OSError:
        return False
    return True


class Tree:
    def __init__(self, orders: Orders, command: list[str]) -> None:
        self.orders = orders
        self.start = time.monotonic()
        self.root = os.posix_spawnp(
            command[0],
            command,
            os.environ,
            setpgroup=0,
            setsigmask=(),
            setsigdef=(signal.SIGPIPE, signal.SIGXFSZ),  # Python ignores these
        )
        self.exit_code: int | None = None
        self.wall = self.cpu = self.idle = self.peak = 0.0

    def spent(self) -> float:
        """The seconds that count towards the limit."""
        return max(self.cpu, self.idle / IDLE_LIMITS) if self.orders.clock == "cpu" else self.wall

    def reap(self) -> None:
        with suppress(ChildProcessError):
            while (ended := os.waitpid(-1, os.WNOHANG))[0]:
                if ended[0] == self.root:
                    self.exit_code = os.waitstatus_to_exitcode(ended[1])

    def watch(self, seconds: float, has_ended: Callable[[], bool]) -> None:
        """Return when it has ended, uses too much memory, or has spent `seconds`."""
        pause = SAMPLE_SECONDS
        while self.spent() < seconds and self.peak <= self.orders.megabytes:
            left = max(0.0, self.start + seconds - time.monotonic())
            if self.orders.clock == "cpu":
                left = max(seconds - self.cpu, 1 / os.sysconf("SC_CLK_TCK"))
            received = signal.sigtimedwait(AWAITED, min(pause, left))
            earlier, self.wall = self.wall, time.monotonic() - self.start
            self.reap()
            told_to_quit = received is not None and received.si_signo != signal.SIGCHLD
            if told_to_quit or os.getppid() != self.orders.parent:
                sys.exit(1)
            if has_ended():
                return
            before = time.process_time()
            self.peak = max(self.peak, tree_mb(tree := descendants()))
            cpu, is_running = tree_cpu(tree)
            self.idle += 0 if is_running or cpu > self.cpu else self.wall - earlier
            self.cpu = max(self.cpu, cpu)
            pause = max(SAMPLE_SECONDS, (time.process_time() - before) / SAMPLING_SHARE)


def supervise(orders: Orders, command: list[str]) -> dict[str, object]:
    ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    signal.pthread_sigmask(signal.SIG_BLOCK, AWAITED)
    tree = Tree(orders, command)
    try:
        tree.watch(orders.seconds, lambda: tree.exit_code is not None)
        if tree.exit_code is None and tree.spent() >= orders.seconds and orders.grace:
            if not orders.stops_itself:
                signal_group(tree.root, signal.SIGTERM)
            # The whole group, since a shell ends before the solver in its pipe has printed.
            tree.watch(orders.seconds + orders.grace, lambda: not signal_group(tree.root, 0))
    finally:
        end_tree()
    largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    tree.cpu = max(tree.cpu, tree_cpu([])[0])
    return {
        "wall": round(tree.wall, 4),
        "cpu": round(tree.cpu, 4),
        "memory": round(max(tree.peak, largest), 1),
        "exit_code": tree.exit_code,
        "is_late": tree.spent() >= orders.seconds,
    }


def main() -> None:
    report, orders, *command = sys.argv[1:]
    os.set_inheritable(int(report), False)
    try:
        usage = supervise(Orders(**json.loads(orders)), command)
    except OSError as error:
        print(f"cannot run {command[0]}: {error.strerror}", file=sys.stderr)
        usage = {"wall": 0.0, "cpu": 0.0, "memory": 0.0, "exit_code": 127}
    os.write(int(report), json.dumps(usage).encode())


if __name__ == "__main__":
    main()
