"""A thread that can end the run without the interpreter's lock, which one long call can keep.

That may be a driver's, or a step on a huge rule. The thread can run no Python, so it prints an
ending that was prepared beforehand. So does the handler of a crash.
"""

import cython

if not cython.compiled:
    from hwasp.process.native import (
        acquire,
        end_process,
        new_lock,
        now,
        pass_on_byte,
        release,
        trap,
        write_all,
    )

    _trapping: "EmergencyExit"

CRASHED = b"*** ERROR: (hwasp): a driver or hwasp crashed, or was sent the signal of a crash\n"


class EmergencyExit:
    def __init__(self, output: int) -> None:
        self.lock = new_lock()
        self.output = output
        self.holds = 0
        self.retired = False  # ends the thread
        self.prepare(b"", b"", 1)

    def prepare(self, interrupted: bytes, timed_out: bytes, exit_code: int) -> None:
        """Sets what is printed after a signal, and what at the time limit."""
        endings = interrupted, timed_out
        acquire(self.lock)
        self.endings = endings  # keeps alive what the next fields point to
        self.interrupted, self.interrupted_size = interrupted, len(interrupted)
        self.timed_out, self.timed_out_size = timed_out, len(timed_out)
        self.exit_code = exit_code
        release(self.lock)

    def trap_crash(self, number: int) -> None:
        global _trapping
        _trapping = self
        self.crashed, self.crashed_size = CRASHED, len(CRASHED)
        trap(number, _on_crash)

    def hold(self) -> None:
        """Keeps the thread from printing while someone else does."""
        acquire(self.lock)
        self.holds += 1
        release(self.lock)

    def resume(self) -> None:
        acquire(self.lock)
        self.holds -= 1
        release(self.lock)

    def stand_by(self, wakeup: int, relay: int, stop_signals: int, seconds: float) -> None:
        """Passes signal numbers from `wakeup` to `relay`, and ends a run that does not stop.

        `stop_signals` has a bit for each signal below 31; all higher ones stop. The wait is
        counted in polls and not read off the clock, so that a suspended process gets its full time.
        """
        poll_milliseconds, polls, reader_milliseconds = 50, 14, 2000
        with cython.nogil:
            deadline, signalled, patience = now() + seconds, False, polls
            while patience:
                number = pass_on_byte(wakeup, relay, poll_milliseconds)
                if self.retired:
                    return
                signalled = signalled or number >= 31 or stop_signals >> number & 1 == 1
                acquire(self.lock)
                overdue = (signalled or now() >= deadline) and not self.holds
                patience = patience - 1 if overdue else polls
                if patience:
                    release(self.lock)
            if now() >= deadline:
                write_all(self.output, self.timed_out, self.timed_out_size, reader_milliseconds)
            else:
                write_all(self.output, self.interrupted, self.interrupted_size, reader_milliseconds)
            end_process(self.exit_code)


def _on_crash(number: int) -> None:
    """It takes no lock, since the thread that it interrupts may hold that."""
    write_all(2, _trapping.crashed, _trapping.crashed_size, 2000)
    if not _trapping.holds:
        write_all(_trapping.output, _trapping.interrupted, _trapping.interrupted_size, 2000)
    end_process(70)
