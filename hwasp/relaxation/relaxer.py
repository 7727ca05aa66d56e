"""Builds the relaxation of a call when it is first wanted, and wakes it for a turn.

A tiny run ends before that, and imports neither HiGHS nor the compiled part of this folder. A
longer one builds the constraints and screens them, and imports HiGHS only if they look promising,
or once the run is so old that a try costs it little.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from hwasp.core.constants import TRUE
from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.reasoning.options import Options
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.integers.layer import Layer
    from hwasp.propagators.cost_bound import CostBound
    from hwasp.relaxation.bounding import Bounding
    from hwasp.relaxation.branching import Branching
    from hwasp.relaxation.problem import Problem
    from hwasp.relaxation.relaxation import Relaxation
    from hwasp.relaxation.screening import Screening
    from hwasp.relaxation.speakers import Speakers

# The size of a program is that of its rules' arrays.
LARGEST_PROGRAM = 10_000_000
INTEGER_TERM_SIZE = 40  # it has ten digits or so, and plain Python writes them
MOST_TERMS = 1_000_000
MOST_FORCED_TERMS = 20_000_000  # beyond which one stretch of pivots takes seconds
STEPS_PER_NUMBER = 2  # to read it
# The wait before it is built grows faster than the size, as the time to solve it does. Large
# programs with no costs hardly ever gain.
DELAY_PER_NUMBER = 8
DOUBLING_SIZE, DOUBLING_SIZE_WITH_COSTS = 100_000, 2_000_000
# In first turns of an optimisation, each of which takes about a hundredth of a second.
FIRST_DELAY = 3
LEAST_TURN = 15  # about as long as it takes to import HiGHS
LATE_DELAY = 300
LATE_FACTOR = 8  # for the wait that the size asks for
SCREENING_DIVISOR = 5  # of the wait
STALE_SHARE = 0.3  # of the columns; once so many are fixed, it is narrowed to the rest
LEAST_NARROWED = 60  # columns; fewer are solved in no time anyway


class Relaxer:
    def __init__(
        self,
        solver: Solver,
        program: Program,
        translation: Translation,
        costs: "CostBound | None",
        inputs: Callable[[], Iterable[int]],
        options: Options,
        layer: "Layer | None",
    ) -> None:
        """`inputs` gives the atoms that may be true without a rule, in this call or a later one."""
        self.solver = solver
        self.program = program
        self.translation = translation
        self.costs = costs
        self.inputs = inputs
        self.is_forced = options.relax == "yes"
        self.least_narrowed = 1 if options.techniques.treat_as_large else LEAST_NARROWED
        size = len(program.rules) + len(program.weight_rules)
        if layer:
            size += INTEGER_TERM_SIZE * (len(layer.rows.views) + len(layer.differences.edges) // 2)
        self.size = size
        self._integers = (layer, solver.trail.variable_count) if layer else None
        self.is_hopeless = size > LARGEST_PROGRAM and not self.is_forced
        unit = options.techniques.first_turn
        doubling_size = DOUBLING_SIZE_WITH_COSTS if costs else DOUBLING_SIZE
        wait = DELAY_PER_NUMBER * size * (doubling_size + size) // doubling_size
        # In steps: until it is screened, and until it is tried whatever the screening says.
        self.delay = 0 if self.is_forced else FIRST_DELAY * unit + wait
        self.late_delay = 0 if self.is_forced else LATE_DELAY * unit + LATE_FACTOR * wait
        self.least_turn = LEAST_TURN * unit
        self.relaxation: Relaxation | None = None
        self.bounding: Bounding | None = None
        self.answers = self.gain = 0  # of the lower bounds
        self._problem: Problem | None = None
        self._screening: Screening | None = None
        self._branching: Branching | None = None
        self._speakers: Speakers | None = None
        self._purpose: tuple[int, ...] = ()  # the rank and the premises

    def build(self, scope: int, level: int) -> bool:
        """For the open rank. The trail up to `level` must hold whenever `scope` does.

        Returns False if the program is too large, or the memory too tight.
        """
        from hwasp.relaxation.simplex import has_room_to_load

        rank, condition = self.costs.open_rank() if self.costs else (0, TRUE)
        purpose = (rank, *sorted({condition, scope} - {TRUE})) if rank or level else (rank,)
        if not (self.bounding or self.is_hopeless or has_room_to_load()):
            if self.is_forced:
                raise MemoryError
            self.is_hopeless = True
        if purpose != self._purpose and not self.is_hopeless:
            from hwasp.relaxation.building import build_problem
            from hwasp.relaxation.definitions import Definitions

            self.relaxation = self._problem = self._screening = None
            solver, inputs = self.solver, IntVec(self.inputs())
            solver.charge(STEPS_PER_NUMBER * self.size)
            definitions = Definitions(self.program, self.translation, inputs, solver)
            most_terms = MOST_FORCED_TERMS if self.is_forced else MOST_TERMS
            self._problem = build_problem(
                definitions, solver, level, self.costs, rank, most_terms, self._integers
            )
            self._purpose, self._speakers = purpose, definitions.speakers
            self.is_hopeless = self._problem is None
        return not self.is_hopeless

    def is_promising(self, level: int, room: float, margin: float) -> bool:
        """After `build`: whether it may well refute a cost of `room`, with the trail to `level`."""
        from hwasp.relaxation.screening import Screening

        assert self._problem is not None
        self._screening = self._screening or Screening(self.solver, self._problem)
        scale = 2**self._problem.shift
        effort = self.delay // SCREENING_DIVISOR
        return bool(self._screening.stalls(level, room / scale, margin / scale, effort))

    def prepare(self, level: int) -> "Relaxation":
        """After `build`, and for the same level."""
        from hwasp.relaxation.bounding import Bounding
        from hwasp.relaxation.branching import Branching
        from hwasp.relaxation.relaxation import Relaxation

        solver = self.solver
        assert self._problem is not None and self._speakers is not None
        if self.bounding is None:
            self.bounding = Bounding(solver, self.costs, self._speakers)
            solver.add_propagator(self.bounding)
            self._branching = Branching(solver, self.bounding)
        if self.relaxation is None:
            self.relaxation = Relaxation(solver, self._problem, IntVec(self._purpose[1:]))
        if self.relaxation.fixed_share(level) > STALE_SHARE:
            self.relaxation = self.relaxation.narrowed(level, self.relaxation.premises)
        return self.relaxation

    @contextmanager
    def awake(
        self, relaxation: "Relaxation", effort: int, choices: int | None, narrows: bool = False
    ) -> Iterator["Bounding"]:
        """Its premises are assumed meanwhile. `choices` is a style of `Branching`, if it has one.

        If it `narrows`, the last assumption stands for the others.
        """
        solver, bounding, branching = self.solver, self.bounding, self._branching
        assert bounding and branching
        driver = solver.heuristic
        bounding.wake(relaxation, solver.effort() + effort, self.least_narrowed * narrows)
        if choices is not None:
            branching.begin(driver, choices)
            solver.steer(branching)
        try:
            yield bounding
        finally:
            bounding.sleep()
            if solver.heuristic is branching:  # a driver may have left meanwhile
                solver.steer(driver)

    def statistics(self) -> dict[str, int]:
        if (bounding := self.bounding) is None:
            return {}
        return {
            "relaxation_solves": bounding.nodes,
            "relaxation_pivots": bounding.pivots,
            "relaxation_conflicts": bounding.conflicts,
            "relaxation_fixed": bounding.fixings,
            "relaxation_answers": self.answers,
            "relaxation_gain": self.gain,
        }
