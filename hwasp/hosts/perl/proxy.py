"""Stands in for a Perl script that uses the `Hwasp` module.

Perl keeps a copy of the assignment, so that its queries cost no round trip. The copy covers the
literals that the script has looked up, and all others once it has asked about one of them.
"""

from bisect import bisect_right
from collections.abc import Iterable
from functools import partial
from itertools import chain

from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.changes import Changes
from hwasp.driving.driver import METHODS, Proxy
from hwasp.driving.faults import misspellings
from hwasp.driving.formula import Formula
from hwasp.driving.integers import AtLeast, Integer
from hwasp.driving.responses import (
    AddClause,
    AnySign,
    Choice,
    Fallback,
    Infer,
    Keep,
    Outcome,
    Response,
    Unroll,
)
from hwasp.hosts.perl.interpreter import Interpreter, as_number

Answer = tuple[Iterable[int], Iterable[str]]

PLAIN_EVENTS = (
    "on_restart",
    "on_inco_choice",
    "on_conflict",
    "on_lit_in_conflict",
    "on_unroll_lit",
)
LIST_EVENTS = ("on_learn_clause", "on_deletion", "on_unroll_watched")


class PerlProxy(Proxy):
    def __init__(self, perl: Interpreter) -> None:
        self.perl = perl
        self.followed: list[int] = []
        restarts, *self.needs = perl.request("-settings")
        self.restarts = restarts == "1"
        self.reads_formula = perl.defines("on_search")
        missing = [name for name in METHODS if not perl.defines(name)]
        self.misspelt = misspellings({*perl.subroutines()} - {*METHODS}, missing, perl.locate)
        for name in METHODS:
            # The search always starts with on_search, and the copy of the assignment with it.
            if not perl.defines(name) and name != "on_search":
                setattr(self, name, None)
            elif name in PLAIN_EVENTS:
                setattr(self, name, partial(perl.tell, name))
            elif name in LIST_EVENTS:
                setattr(self, name, partial(self.tell_list, name))
        perl.questions |= {
            "signatures": lambda: ((), self.atoms),
            "get": self.give_predicate,
            "name": self.give_name,
            "variables": lambda: (self.formula.variables, ()),
            "clauses": lambda: (chain(*([len(each), *each] for each in self.formula.clauses)), ()),
            "everything": self.follow_everything,
            "best_free": self.give_best_free,
            "default_sign": lambda lit: ([self.assignment.default_sign(int(lit))], ()),
            "objective": self.give_objective,
            "costs": lambda: ((), map(str, self.assignment.costs)),
            "upper_bound": lambda: ((), map(str, self.assignment.upper_bound)),
            "lower_bound": lambda: ((), map(str, self.assignment.lower_bound)),
            "relaxed": self.give_relaxed,
            "best_costs": lambda: ((), map(str, self.best.costs)),
            "integers": self.give_integers,
            "extent": lambda x: self.give_extent(self.assignment, x),
            "best_extent": lambda x: self.give_extent(self.best, x),
            "at_least": lambda x, value: ([AtLeast(self.integer(x), int(value))], ()),
            "best": lambda: ((), [self.best._spelt_out()]),
        }

    def locate(self, method: str) -> str:
        return self.perl.locate(method)

    def warnings(self) -> list[str]:
        return self.misspelt

    def close(self) -> None:
        self.perl.close()

    def on_atoms(self, atoms: Atoms) -> None:
        self.take_atoms(atoms)
        self.perl.request("on_atoms")

    def take_atoms(self, atoms: Atoms) -> None:
        if atoms is not getattr(self, "atoms", None):  # those of a new step
            self.atoms, self.followed = atoms, []
            self.perl.tell("-atoms")

    def get_atoms_to_be_frozen(self, atoms: Atoms) -> list[int]:
        return self.request_literals("get_atoms_to_be_frozen", atoms)

    def get_watched_literals(self, atoms: Atoms) -> list[int]:
        return self.request_literals("get_watched_literals", atoms)

    def on_search(self, formula: Formula) -> None:
        self.formula = formula
        self.perl.pulse_with(self.pulse)
        literals = [*self.followed, *(-lit for lit in self.followed)]
        self.changes = Changes(self.assignment, literals)
        self.perl.request("-follow", [len(self.assignment._literals.table), *literals])
        if self.perl.defines("on_search"):
            self.request("on_search")

    def get_choice(self, assignment: Assignment) -> Response:
        return read_response(*self.request("get_choice"))

    def on_answer(self, assignment: Assignment) -> None:
        self.request("on_answer")

    def get_inferences(self, assignment: Assignment, changes: list[int]) -> list[Infer | AddClause]:
        return list(map(read_consequence, self.request("get_inferences", changes)))

    def check_answer(self, assignment: Assignment) -> list[Infer | AddClause]:
        return list(map(read_consequence, self.request("check_answer")))

    def get_neighbourhood(self, best: Assignment) -> Keep | None:
        self.best = best
        return read_neighbourhood(*self.request("get_neighbourhood"))

    def on_neighbourhood(self, outcome: Outcome) -> None:
        self.request("on_neighbourhood", [outcome.improved, outcome.exhausted])

    def get_statistics(self) -> dict[str, float | str]:
        if not (self.perl.defines("get_statistics") and self.perl.is_idle()):
            return {}
        self.perl.pulse_with(self.pulse)
        words = self.perl.request("get_statistics")
        return dict(zip(words[::2], map(as_number, words[1::2]), strict=True))

    def tell_list(self, name: str, literals: list[int]) -> None:
        self.perl.tell(name, *literals)

    def request_literals(self, name: str, atoms: Atoms) -> list[int]:
        self.take_atoms(atoms)
        literals = self.perl.ask(name)
        self.followed += literals
        return literals

    def request(self, name: str, arguments: Iterable[int] = ()) -> list[str]:
        # An event may make the copy cover everything, and no older update must come after that.
        self.perl.tell_first("-update", self.update())
        return self.perl.request(name, list(arguments))

    def update(self) -> list[int]:
        """The counters, how much of the trail stands, and the rest with its levels in runs."""
        assignment = self.assignment
        kept, literals, levels = self.changes.take()
        numbers = [assignment.level, assignment.conflicts, assignment.backjumps, kept]
        start = 0
        while start < len(levels):
            end = bisect_right(levels, levels[start], start)
            numbers += (levels[start], end - start, *literals[start:end])
            start = end
        return numbers

    def give_predicate(self, signature: str) -> Answer:
        table = self.atoms[signature]
        self.followed += table.values()
        return table.values(), map(str, chain.from_iterable(table))

    def give_integers(self, name: str) -> Answer:
        table = self.atoms.integers[name]
        return table.values(), map(str, chain.from_iterable(table))

    def integer(self, number: str) -> Integer:
        return self.atoms.integers._numbered(int(number))

    def give_extent(self, assignment: Assignment, number: str) -> Answer:
        return (), map(str, assignment._extent(self.integer(number)))

    def give_objective(self) -> Answer:
        ranks = self.atoms.objective.items()
        self.followed += chain.from_iterable(weights for _, weights in ranks)
        return (), [" ".join(map(str, chain([rank], *weights.items()))) for rank, weights in ranks]

    def give_name(self, lit: str) -> Answer:
        name = self.atoms.name(int(lit))
        return (), [name] if name else ()

    def give_best_free(self, literals: str) -> Answer:
        best = self.assignment.best_free(map(int, literals.split()))
        return [best] if best else (), ()

    def give_relaxed(self, lit: str) -> Answer:
        value = self.assignment.relaxed(int(lit))
        return (), () if value is None else [repr(value)]

    def follow_everything(self) -> Answer:
        self.changes = Changes(self.assignment)
        return [len(self.changes.eliminated), *self.changes.eliminated, *self.update()], ()


def read_response(text: str = "") -> Response:
    """`Hwasp.pm` has checked the words."""
    kind, *words = text.split() or [""]
    if kind[-1:].isdigit():
        return int(kind)
    if kind == "Choice":
        return Choice(AnySign(int(word[1:])) if word[0] == "~" else int(word) for word in words)
    if kind == "Unroll":
        return Unroll(*map(int, words))
    if kind == "Fallback":
        settings: dict[str, dict[int, float]] = {"activity": {}, "factor": {}, "sign": {}}
        for name, lit, value in zip(words[1::3], words[2::3], words[3::3], strict=True):
            settings[name][int(lit)] = float(value)
        signs = {lit: bool(value) for lit, value in settings["sign"].items()}
        return Fallback(int(words[0]), settings["activity"], settings["factor"], signs)
    return read_clause(words) if kind else None


def read_neighbourhood(name: str = "", text: str = "") -> Keep | None:
    if not text:
        return None
    conflicts, *words = text.split()
    return Keep(map(int, words), None if conflicts == "any" else int(conflicts), name)


def read_consequence(text: str) -> Infer | AddClause:
    kind, *words = text.split()
    return Infer(int(words[0]), map(int, words[1:])) if kind == "Infer" else read_clause(words)


def read_clause(words: list[str]) -> AddClause:
    return AddClause(map(int, words[1:]), tentative=words[0] == "1")
