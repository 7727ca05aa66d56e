"""What each reasoning mode must report, worked out from the list of all answer sets."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from support.fuzzing.minimality import holding, unwanted_conditions
from support.fuzzing.reference import all_hold, holds
from support.fuzzing.statements import Minimize, Project, Show, of_kind


class Disagreement(Exception):
    pass


class Answer(NamedTuple):
    shown: tuple  # sorted names
    costs: tuple


@dataclass
class Outcome:
    """What a solver reported."""

    answers: list = field(default_factory=list)
    known_optimal: list = field(default_factory=list)  # those of the answers marked as such
    exhausted: bool = False
    optimum_proven: bool = False
    conflicts: int = 0
    lazy_rules: int = 0
    lower_bounds: list = field(default_factory=list)  # as they stood at any time
    turns: set = field(default_factory=set)  # the kinds of turns and of rounds that it took


def require(condition, complaint, *evidence):
    if not condition:
        raise Disagreement(" ".join([complaint + (":" if evidence else ""), *map(str, evidence)]))


def has_small_weights(statements):
    """clasp refuses the weights of a literal that add up to more than 32 bits."""
    levels = of_kind(statements, Minimize)
    return all(abs(weight) < 1000 for level in levels for _, weight in level.terms)


def optimises(statements, options):
    return options.opt_mode in ("opt", "optN") and bool(of_kind(statements, Minimize))


class Judge:
    def __init__(self, statements, answer_sets, options, only_optimal):
        """If only the optimal answer sets are listed, the others are left to the verifier."""
        self.only_optimal = only_optimal
        self.options = options
        self.shows = of_kind(statements, Show)
        self.minimize = [] if options.opt_mode == "ignore" else of_kind(statements, Minimize)
        self.priorities = sorted({level.priority for level in self.minimize}, reverse=True)
        self.optimising = optimises(statements, options)
        self.projected = self.projected_atoms(of_kind(statements, Project))
        self.consequences = options.enum_mode in ("brave", "cautious")
        self.unwanted = options.enum_mode == "domRec" and unwanted_conditions(statements, options)
        self.limit = options.best or options.models
        if self.limit is None:
            self.limit = 0 if self.optimising or self.consequences else 1
        bound = options.opt_bound[: len(self.priorities)]
        answers = [(true_atoms, self.answer(true_atoms)) for true_atoms in answer_sets]
        self.admitted = [pair for pair in answers if pair[1].costs[: len(bound)] <= bound]
        self.optimum = min((answer.costs for _, answer in self.admitted), default=None)

    def projected_atoms(self, statements):
        """None stands for whatever is shown."""
        if self.options.project == "show" or not (statements or self.options.project == "project"):
            return None
        return {atom for statement in statements for atom in statement.atoms}

    def answer(self, true_atoms):
        costs = dict.fromkeys(self.priorities, 0)
        for level in self.minimize:
            paid = (weight for literal, weight in level.terms if holds(literal, true_atoms))
            costs[level.priority] += sum(paid)
        shown = sorted(show.name for show in self.shows if all_hold(show.body, true_atoms))
        return Answer(tuple(shown), tuple(costs.values()))

    def identity(self, true_atoms):
        """Answer sets with the same identity are to be reported once."""
        if self.unwanted:
            return holding(self.unwanted, true_atoms)
        if self.options.project == "no":
            return frozenset(true_atoms)
        if self.projected is None:
            shows = (show for show in self.shows if not show.name.startswith("_"))
            return tuple(all_hold(show.body, true_atoms) for show in shows)
        return frozenset(true_atoms & self.projected)

    def check(self, outcome):
        for lower in outcome.lower_bounds if self.admitted else ():
            require(lower <= self.optimum, "wrong lower bound", lower, "for", self.optimum)
        if not self.optimising:
            self.check_listing(outcome.answers, self.admitted, outcome.exhausted)
        elif self.options.best:
            self.check_cheapest(outcome)
        elif (self.options.opt_mode, self.options.enum_mode) == ("opt", "auto"):
            self.check_descent(outcome.answers, outcome)
            self.check_stop(len(outcome.answers), outcome.exhausted)
        else:  # consequences, too, are those of the optimal answers
            descent = outcome.answers[: len(outcome.answers) - len(outcome.known_optimal)]
            self.check_descent(descent, outcome)
            best = [pair for pair in self.admitted if pair[1].costs == self.optimum]
            self.check_listing(outcome.known_optimal, best, outcome.exhausted)

    def check_cheapest(self, outcome):
        self.check_stop(len(outcome.answers), outcome.exhausted)
        self.check_enumeration(outcome.answers, self.admitted, exhausted=False)
        least = {}
        for true_atoms, answer in sorted(self.admitted, key=lambda pair: pair[1].costs):
            least.setdefault(self.identity(true_atoms), answer.costs)
        costs, wanted = [answer.costs for answer in outcome.answers], list(least.values())
        if outcome.known_optimal or outcome.exhausted:
            wanted = wanted if outcome.exhausted else wanted[: len(costs)]
            require(costs == wanted, "not the cheapest", costs, "for", wanted)
            require(len(outcome.known_optimal) == costs.count(self.optimum), "wrong optima")

    def check_stop(self, count, exhausted):
        require(count <= self.limit or not self.limit, "more answers than asked for", count)
        limited = self.options.conflict_limit is not None or self.options.restart_limit is not None
        require(exhausted or limited or 0 < self.limit == count, "stopped early after", count)

    def check_descent(self, answers, outcome):
        costs = [answer.costs for answer in answers]
        require(all(old > new for old, new in pairwise(costs)), "costs do not fall", costs)
        valid = {answer for _, answer in self.admitted}
        for answer in answers:
            unlisted = self.only_optimal and self.admitted and answer.costs > self.optimum
            require(unlisted or answer in valid, "no such answer", answer)
        for answer in outcome.known_optimal:
            require(answer.costs == self.optimum, "not optimal", answer, self.optimum)
        if outcome.exhausted or (outcome.optimum_proven and outcome.answers):
            reached = outcome.answers[-1].costs if outcome.answers else None
            require(reached == self.optimum, "wrong optimum", reached, "for", self.optimum)
        if outcome.exhausted:
            require(outcome.optimum_proven == bool(self.admitted), "wrong optimality status")

    def check_listing(self, answers, expected, exhausted):
        self.check_stop(len(answers), exhausted)
        if self.unwanted:
            sets = {self.identity(true_atoms) for true_atoms, _ in expected}
            least = {each for each in sets if not any(other < each for other in sets)}
            expected = [pair for pair in expected if self.identity(pair[0]) in least]
        if not self.consequences:
            self.check_enumeration(answers, expected, exhausted)
        else:
            self.check_consequences(answers, [true_atoms for true_atoms, _ in expected], exhausted)

    def check_enumeration(self, answers, expected, exhausted):
        identities = {}
        for true_atoms, answer in expected:
            identities.setdefault(answer, set()).add(self.identity(true_atoms))
        taken = {}

        def take(answer, tried):
            # Under `#project`, answers that look alike may differ in identity, and vice versa.
            for identity in sorted(identities[answer], key=taken.__contains__):
                if identity not in tried:
                    tried.add(identity)
                    if identity not in taken or take(taken[identity], tried):
                        taken[identity] = answer
                        return True
            return False

        for answer in answers:
            require(answer in identities, "no such answer", answer)
            require(take(answer, set()), "repeated answer", answer)
        if exhausted:
            missing = [answer for answer, own in identities.items() if own - taken.keys()]
            require(not missing, "missing answer", missing[:1])

    def check_consequences(self, answers, answer_sets, exhausted):
        if answers or exhausted:
            require(bool(answers) == bool(answer_sets), "wrong satisfiability")
        if not answers:
            return
        brave = self.options.enum_mode == "brave"
        follow = [
            show
            for show in self.shows
            if (any if brave else all)(all_hold(show.body, atoms) for atoms in answer_sets)
        ]
        # Under `#project`, only facts and what a projected atom shows are reported.
        conditions = {(), *((atom,) for atom in self.projected or ())}
        needed = Counter(
            show.name for show in follow if self.projected is None or show.body in conditions
        )
        last = Counter(answers[-1].shown)
        if brave or exhausted:
            require(last <= needed, "no such consequence", last - needed)
        if exhausted or not brave:
            require(needed <= last, "missing consequence", needed - last)
