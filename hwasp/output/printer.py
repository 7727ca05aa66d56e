"""What all output formats share: which answers are printed when, and the summary's facts."""

import os
from collections.abc import Callable, Sequence
from enum import IntEnum
from time import monotonic
from typing import NamedTuple

from hwasp.api import Answer, Status
from hwasp.engine.summary import Summary
from hwasp.output.sink import Draft, Sink
from hwasp.version import __version__

OPEN_STATUSES = (Status.SATISFIABLE, Status.UNKNOWN)


def solver_name(as_clingo: bool = False) -> str:
    """The first line of the output, by which some tools tell a log of clingo."""
    if not as_clingo:
        return f"hwasp version {__version__}"
    import clingo

    return f"clingo version {clingo.__version__} (hwasp {__version__})"


class Printed(IntEnum):
    """The levels of `--quiet`."""

    ALL = 0
    LAST = 1
    NONE = 2


class Exact(dict[str, object]):
    """A user's values, which JSON shows without rounding."""


class Style(NamedTuple):
    solver: str = solver_name()
    inputs: Sequence[str] = ("stdin",)
    competition: bool = False
    quiet: tuple[int, int] | None = None  # for atoms and for costs; None is the format's default
    verbosity: int = 1
    statistics: bool = False
    separator: str = " "
    atom_format: tuple[str, str] | None = None  # what stands before and after each atom
    hide_auxiliary: bool = False
    opt_mode: str = "opt"
    enum_mode: str = "auto"
    seed: int = 0


class Printer:
    """Prints nothing itself, which is `--outf=3`. Each other format fills in the last methods."""

    def __init__(self, run: Summary, style: Style, sink: Sink) -> None:
        self.run = run
        self.style = style
        self.sink = sink
        self.formula = False  # the input is DIMACS or OPB, whose competitions set the output
        self.call_count = 0
        self.is_in_list = False  # which the ending must close
        # Stands in for the printing of an answer's atoms as text, and is given the usual way.
        self.print_atoms: Callable[[Callable[[], None]], object] | None = None
        self._start = monotonic()
        self._begun = False
        self._atoms_level, self._costs_level = style.quiet or (Printed.ALL, Printed.ALL)
        self._number = 0
        self._listing_optima = False
        self._held_back: tuple[Answer, float] | None = None
        self._is_unprinted = False  # nothing of the answer that is held back has been printed

    def begin(self) -> None:
        """Prints the header, once. Its form depends on the input, so it follows the grounding."""
        if self._begun:
            return
        self._begun = True
        self.formula = self.run.input_format in ("dimacs", "opb")
        if self.style.competition and not self.formula and self.style.quiet is None:
            self._atoms_level = self._costs_level = Printed.LAST
        self.print_header()

    def begin_call(self) -> None:
        self.begin()
        self.call_count += 1
        self._listing_optima, self._number = False, 0
        self.print_call()

    def end_call(self, exhausted: bool) -> None:
        """A run of one call can leave this to `finish`."""
        held_back, self._held_back = self._held_back, None
        if held_back and self._is_unprinted:
            self._number = 1
            self._print(*held_back, Printed.LAST)
        elif held_back and Printed.LAST in (self._atoms_level, self._costs_level):
            answer, time = held_back
            counts = self.consequences(exhausted)
            self._print(answer._replace(consequences=counts), time, Printed.LAST)

    def hold(self, answer: Answer) -> None:
        """The best so far, which is printed only if the call ends with no other."""
        self._held_back, self._is_unprinted = (answer, self.elapsed()), True
        self.print_atoms = None

    def answer(self, answer: Answer) -> None:
        self._is_unprinted = False
        if answer.optimal and not self._listing_optima and self.style.opt_mode == "optN":
            self._listing_optima, self._number = True, 0
        self._number += 1
        # Each optimum of `optN` is a result of its own, so each counts as a last answer.
        final = self._listing_optima and answer.consequences is None
        level = Printed.LAST if final else Printed.ALL
        self._held_back = None if final else (answer, self.elapsed())
        if self._atoms_level <= level or self._costs_level <= level:
            self._print(answer, self.elapsed(), level)

    def finish(self, interruption: str | None = None) -> None:
        """`interruption` is `TIME LIMIT` or `INTERRUPTED` for a run that was cut short."""
        self.begin()
        self.end_call(self.run.exhausted)
        self.print_summary(interruption)
        self.sink.flush()

    def ending(self, interruption: str) -> bytes:
        """What `finish` would print now."""
        twin = object.__new__(type(self))  # `copy` is slow to import
        vars(twin).update(vars(self), sink=Draft(self.sink.descriptor), print_atoms=None)
        twin.finish(interruption)
        return twin.sink.take()

    def leaves_room_for_progress(self) -> bool:
        """Whether a progress line may be drawn without erasing some of this output."""
        return self.style.verbosity > 0

    def elapsed(self) -> float:
        return monotonic() - self._start

    def cpu_time(self) -> float:
        return sum(os.times()[:4])

    def consequences(self, exhausted: bool) -> tuple[int, int] | None:
        """How many are certain and how many possible, now that the search has ended."""
        counts = self.run.last.consequences if self.run.last else None
        if counts and exhausted:
            final = counts[0] if self.style.enum_mode == "brave" else counts[1]
            return final, final
        return counts

    def open_lower_bound(self) -> tuple[int, ...]:
        """The lower bound of an optimisation that was cut short, or nothing."""
        return self.run.lower_bound if self.run.status in OPEN_STATUSES else ()

    def prints_answers(self) -> bool:
        """If not, naming their atoms can be saved."""
        is_quiet = self._atoms_level == self._costs_level == Printed.NONE
        return not is_quiet and type(self) is not Printer

    def _print(self, answer: Answer, time: float, level: int) -> None:
        with_atoms = self._atoms_level <= level
        with_costs = self._costs_level <= level and bool(answer.costs)
        if with_atoms and self.style.hide_auxiliary:
            answer = answer._replace(atoms=tuple(a for a in answer.atoms if a[:1] != "_"))
        if with_atoms or with_costs:
            self.print_answer(answer, self._number, time, with_atoms, with_costs)

    def print_header(self) -> None:
        pass

    def print_call(self) -> None:
        pass

    def print_answer(
        self, answer: Answer, number: int, time: float, with_atoms: bool, with_costs: bool
    ) -> None:
        pass

    def print_summary(self, interruption: str | None) -> None:
        pass
