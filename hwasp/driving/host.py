"""The boundary between the protocol and the language in which a driver is written."""

from collections.abc import Sequence
from time import perf_counter

import cython

from hwasp.driving.atoms import Atoms
from hwasp.driving.driver import METHODS
from hwasp.driving.faults import NOT_FAULTS, Misuse
from hwasp.driving.formula import Formula
from hwasp.errors import DriverError
from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.driving.assignment import Assignment
    from hwasp.driving.constants import METHOD_COUNT
    from hwasp.driving.reply import Reply
    from hwasp.vectors import IntVec, LongVec, RealVec


class Host:
    """Carries calls to a driver, and spells its responses out to `reply`."""

    def __init__(self, label: str, defined: Sequence[bool]) -> None:
        self.label = label
        self.defined = IntVec(defined)
        self.needs: Sequence[str] = ()
        self.restarts = True
        self.timed = False
        self.calls = LongVec([0] * METHOD_COUNT)
        self.seconds = RealVec()
        self.seconds.grow(METHOD_COUNT, 0.0)
        self.atoms: Atoms | None = None
        self.formula: Formula | None = None
        self.best: Assignment | None = None  # from the first round on
        # The argument of a method that takes literals, or the result of one that lists them.
        self.literals = IntVec()

    def take_atoms(self, atoms: Atoms) -> None:
        """Once for each step, in place of the earlier ones."""
        self.atoms = atoms

    def attach(self, assignment: "Assignment") -> None:
        """The search is about to start."""
        self.assignment = assignment
        self.formula = Formula(assignment)
        self.reply = Reply(assignment)

    def handles(self, method: int) -> bool:
        return self.defined.data[method] != 0

    def send(self, method: int, lit: int) -> None:
        """Call the method if the driver has it."""
        if not self.handles(method):
            return
        self.calls.data[method] += 1
        start = perf_counter() if self.timed else 0.0
        try:
            self.deliver(method, lit)
        except NOT_FAULTS:
            raise
        except BaseException as error:
            raise self.blame(METHODS[method], error) from error
        finally:
            if self.timed:
                self.seconds.data[method] += perf_counter() - start

    def request(self, method: int) -> "Reply":
        self.reply.begin(method)
        self.send(method, 0)
        return self.reply

    def refuse(self, method: int, cause: str) -> DriverError:
        return self.blame(METHODS[method], Misuse(cause))

    def deliver(self, method: int, lit: int) -> None:
        raise NotImplementedError

    def blame(self, method: str, error: BaseException) -> DriverError:
        """The error for the user, who wants to know the driver's file, line and method."""
        raise NotImplementedError

    def late_watches(self) -> Sequence[int]:
        """See `Proxy`, for this and the next."""
        return ()

    def postpones_answer(self) -> bool:
        return False

    def figures(self, pulse: Pulse) -> object:
        """What `get_statistics` gives. The search may have been stopped, and so has its pulse."""
        return None

    def warnings(self) -> list[str]:
        return []

    def close(self) -> None:
        """The run is over, however it ended."""
