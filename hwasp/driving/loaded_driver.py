"""A driver's life in one run, from the ground program to the statistics."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from hwasp.core.constants import TRUE
from hwasp.driving import constants as codes
from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.counting import is_refuted_by_counting
from hwasp.driving.dead_ends import DeadEnds
from hwasp.driving.driver import METHODS
from hwasp.driving.events import Events
from hwasp.driving.faults import Misuse, sketch
from hwasp.driving.figures import Figures, ask_for_figures
from hwasp.driving.heuristic import DriverHeuristic
from hwasp.driving.host import Host
from hwasp.driving.lazy import LazyConstraint
from hwasp.driving.literals import LiteralMap
from hwasp.driving.objective import Optimisation

if TYPE_CHECKING:
    from hwasp.core.solver import Solver
    from hwasp.program.program import Program
    from hwasp.translate.translation import Translation
    from hwasp.vectors import IntVec

TAKING_ATOMS = (codes.ON_ATOMS, codes.GET_ATOMS_TO_BE_FROZEN, codes.GET_WATCHED_LITERALS)
LAZY_METHODS = (codes.GET_INFERENCES, codes.ON_UNROLL_WATCHED, codes.CHECK_ANSWER)
MOST_KINDS = 100


class LoadedDriver:
    def __init__(self, host: Host, is_constraint: bool = False) -> None:
        self.host = host
        self.name = host.label  # as the user gave it
        self.is_constraint = is_constraint
        self.reads_formula = False  # which would lack the clauses of lazy rules
        self.parameters: dict[str, object] = {}
        self.figures: Figures = {}
        self.kinds: set[str] = set()  # of its neighbourhoods
        self.frozen: list[int] = []
        self.watched: list[int] = []
        self.solver: Solver | None = None
        self.heuristic: DriverHeuristic | None = None
        self.lazy: LazyConstraint | None = None
        self.dead_ends: DeadEnds | None = None
        self.retired = self.is_vindicated = False
        self.sees_no_answer = False  # its only tentative clause is the empty one
        self.note: Callable[..., object] | None = None  # tells a trace of unrolls and fallbacks
        self.rounds = self.improving_rounds = 0
        self.lemma_condition = TRUE  # an assumption, if the lazy constraint may change its meaning
        self.earlier_choices = 0  # of the solver, in other searches
        self.is_detached = self.is_racing = False

    @property
    def tentative_count(self) -> int:
        return self.heuristic.tentative_clauses if self.heuristic else 0

    @property
    def firm_count(self) -> int:
        return self.heuristic.firm_clauses if self.heuristic else 0

    def prepare(self, program: "Program") -> list[int]:
        host = self.host
        self.count_anew()
        # Naming atoms takes time, which a driver that never sees them need not pay.
        if not (host.needs or any(map(host.handles, TAKING_ATOMS))):
            return []
        atoms = Atoms(program)
        host.take_atoms(atoms)
        self.look_up_needs(atoms)
        host.send(codes.ON_ATOMS, 0)
        listed = self.request_literals(codes.GET_ATOMS_TO_BE_FROZEN, program)
        self.watched = self.request_literals(codes.GET_WATCHED_LITERALS, program)
        self.frozen = list(dict.fromkeys(map(abs, atoms._looked_up + listed + self.watched)))
        return self.frozen

    def look_up_needs(self, atoms: Atoms) -> None:
        needs = self.host.needs
        try:
            if not isinstance(needs, (str, list, tuple, set, frozenset)):
                raise Misuse(f'expected predicates such as ("edge/2",), not {sketch(needs)}')
            for signature in [needs] if isinstance(needs, str) else sorted(needs, key=str):
                atoms[signature]
        except (Misuse, TypeError) as error:
            raise self.host.blame("needs", error) from None

    def request_literals(self, method: int, program: "Program") -> list[int]:
        self.host.literals.size = 0
        self.host.send(method, 0)
        literals = self.host.literals.tolist()
        for lit in literals:
            if not 0 < abs(lit) <= program.atom_count:
                raise self.host.refuse(method, f"unknown literal {lit}")
        return literals

    def attach(
        self, solver: "Solver", translation: "Translation", guard: int, costs: Optimisation | None
    ) -> None:
        host = self.host
        names = None if host.atoms is None else host.atoms._names
        literals = LiteralMap(translation, names, self.frozen, guard)
        self.assignment = Assignment(solver, literals, costs)
        self.count_anew()
        self.retired, self.lazy, host.best = False, None, None
        self.earlier_choices = solver.choices
        host.attach(self.assignment)
        events = Events(host, guard)
        events.subscribe()
        self.solver = solver
        self.heuristic = DriverHeuristic(events)
        self.heuristic.note, self.heuristic.is_racing = self.note, self.is_racing
        self.heuristic.on_tentative = self.check_tentative
        self.dead_ends = None
        self.is_vindicated = self.sees_no_answer = False
        if host.atoms is not None and host.atoms._claim:
            self.dead_ends = DeadEnds(solver, literals, host.atoms._claim, guard)
        if host.handles(codes.GET_CHOICE):
            solver.steer(self.heuristic)
        host.send(codes.ON_SEARCH, 0)
        if self.is_lazy():
            self.lazy = LazyConstraint(self.heuristic, [*self.watched, *host.late_watches()])
            self.lazy.lemmas.condition = self.lemma_condition

    def is_lazy(self) -> bool:
        return any(map(self.host.handles, LAZY_METHODS))

    def check_tentative(self, clause: "IntVec") -> None:
        self.sees_no_answer = self.tentative_count == len(clause) == 1  # it has the guard
        try:
            if self.dead_ends:
                self.dead_ends.check(clause)
        except Misuse as error:
            raise self.host.blame("on_atoms", error) from None

    def vindicate(
        self, holds: "Callable[[list[list[int]], list[IntVec]], bool]", is_alone: bool = True
    ) -> bool:
        is_bare = is_alone and not (self.lazy or self.firm_count)
        if self.sees_no_answer and is_refuted_by_counting(self.assignment):
            self.is_vindicated = True
        elif is_bare and self.dead_ends and self.dead_ends.all_follow:
            self.is_vindicated = holds(*self.dead_ends.claim())
        return self.is_vindicated

    def on_answer(self) -> None:
        if self.heuristic:
            self.heuristic.settle()
            self.heuristic.answers += 1
        self.host.send(codes.ON_ANSWER, 0)

    def get_neighbourhood(self) -> "tuple[IntVec, int | None, str] | None":
        if not self.host.handles(codes.GET_NEIGHBOURHOOD):
            return None
        if self.host.best is None:
            self.host.best = self.assignment._of_best_answer()
        self.host.reply.kind_name = ""
        reply = self.host.request(codes.GET_NEIGHBOURHOOD)
        self.kinds.add(reply.kind_name)
        if len(self.kinds) > MOST_KINDS:
            cause = f"more than {MOST_KINDS} names; a name stands for a kind, not for one round"
            raise self.host.refuse(codes.GET_NEIGHBOURHOOD, cause)
        return reply.neighbourhood and (*reply.neighbourhood, reply.kind_name)

    def on_neighbourhood(self, improved: bool, exhausted: bool) -> None:
        self.rounds += 1
        self.improving_rounds += improved
        outcome = improved * codes.IMPROVED | exhausted * codes.EXHAUSTED
        self.host.send(codes.ON_NEIGHBOURHOOD, outcome)

    def retire(self) -> None:
        self.retired = True
        if self.heuristic:
            self.heuristic.leave()

    def gather_figures(self) -> None:
        """The search has ended or was stopped."""
        if self.heuristic:
            self.figures = ask_for_figures(self.host)

    def detach(self) -> None:
        """The search is over, and another may follow. The solver is on level 0."""
        self.is_detached = True
        if self.lazy:
            self.lazy.leave()

    def count_anew(self) -> None:
        """The statistics are those of one search."""
        if self.is_detached:
            self.is_detached = False
            self.rounds = self.improving_rounds = 0
            for method in range(codes.METHOD_COUNT):
                self.host.calls[method] = self.host.seconds[method] = 0

    def statistics(self) -> dict[str, Any]:
        """Counts, and under "methods" the calls of each method and, if timed, their seconds."""
        host, heuristic, lazy = self.host, self.heuristic, self.lazy
        is_withdrawn = self.retired and not self.is_vindicated
        all_choices = self.solver.choices - self.earlier_choices if self.solver else 0
        choices = heuristic.choices if heuristic else 0
        firm_clauses = (heuristic.firm_clauses if heuristic else 0) + (
            lazy.lemmas.firm_clauses if lazy else 0
        )
        return {
            "requests": host.calls[codes.GET_CHOICE],
            "choices": choices,
            "default_choices": all_choices - choices,
            "failed_choices": heuristic.count_failures() if heuristic else 0,
            "skipped_choices": heuristic.skipped_choices if heuristic else 0,
            "unrolls": heuristic.unrolls if heuristic else 0,
            "fallbacks": heuristic.fallbacks if heuristic else 0,
            "clauses_added": firm_clauses + self.tentative_count,
            "tentative_clauses": self.tentative_count,
            "clauses_withdrawn": self.tentative_count if is_withdrawn else 0,
            "inferences": lazy.lemmas.inferences if lazy else 0,
            "rejected_answers": lazy.rejections if lazy else 0,
            "rounds": self.rounds,
            "improving_rounds": self.improving_rounds,
            "stalled": bool(heuristic and heuristic.stalls),
            "figures": self.figures,
            "methods": {
                name: {"calls": host.calls[method]}
                | ({"seconds": host.seconds[method]} if host.timed else {})
                for method, name in enumerate(METHODS)
                if host.handles(method)
            },
        }

    def warnings(self, why_no_rounds: str = "") -> list[str]:
        host = self.host
        warnings = host.warnings()
        if host.handles(codes.GET_NEIGHBOURHOOD):
            if why_no_rounds:
                warnings.append(
                    f"the driver {host.label} was never asked for a neighbourhood: {why_no_rounds}"
                )
        elif host.handles(codes.ON_NEIGHBOURHOOD):
            warnings.append(
                f"the driver {host.label} has on_neighbourhood but no get_neighbourhood"
            )
        if self.heuristic and self.heuristic.stalls:
            warnings.append(
                f"the driver {host.label} stalled the search: it kept unrolling and found nothing"
                " better, so the default heuristic stepped in; to search around the best answer,"
                " return Keep from get_neighbourhood"
            )
        if why := self.explain_idleness():
            deed = "did nothing" if self.is_constraint else "never decided anything"
            warnings.append(f"the driver {host.label} {deed}: {why}")
        return warnings

    def explain_idleness(self) -> str | None:
        """None for a driver that has had its effect, or that only observes."""
        host, story = self.host, self.statistics()
        if self.lazy or self.rounds or not story["default_choices"] or host.reply.tunings:
            return None
        if not host.handles(codes.GET_CHOICE):
            if any(map(host.handles, range(codes.ON_SEARCH, codes.METHOD_COUNT))):
                return None
            if self.is_constraint:
                return "it has no check_answer, no get_inferences and no event of the search"
            return "it has no get_choice"
        if story["choices"] or story["unrolls"] or story["clauses_added"]:
            return None
        if story["skipped_choices"]:
            return "each literal that it chose was already assigned"
        return "it left every choice to the default heuristic"

    def close(self) -> None:
        self.host.close()
