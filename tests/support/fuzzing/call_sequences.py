"""Random sequences of calls to a `Control`.

What clingo makes of some programs depends on what its solver has found so far. So an atom is only
defined again once it is released, an external only by a rule that can apply, and no positive loop
runs through two steps.
"""

import re
from dataclasses import dataclass, field

from hwasp.reasoning.options import Options
from support.fuzzing.small_source import COSTS, SourceDraws

STYLES = ["callback", "callback", "callback", "yield", "yield", "async", "async yield"]


@dataclass(frozen=True)
class Ground:
    lines: tuple
    forbidden: tuple = ()  # conjunctions, which hwasp gets as a lazy constraint


@dataclass(frozen=True)
class Assign:
    atom: str
    value: object  # True, False, None or "release"


@dataclass(frozen=True)
class CleanUp:
    pass


@dataclass(frozen=True)
class RemoveCosts:
    pass


@dataclass(frozen=True)
class Register:
    seed: int
    atoms: tuple
    costs: bool


@dataclass(frozen=True)
class Solve:
    assumptions: tuple  # (atom, sign)...
    options: list = field(default_factory=lambda: [Options()])  # a list, so it is not shrunk
    style: str = "callback"
    stop_after: int = 0  # so many answers
    clause: tuple = ()  # added at the first answer
    fault_after: int = 0  # so many calls of a driver, or a third as many pulses, one raises


class PartDraws(SourceDraws):
    """Its heads are atoms of its own, and its bodies may be of earlier parts."""

    def __init__(self, rng, number, known):
        super().__init__(rng)
        names = ["a(#)", "b(#)", "-a(#)", "_e(#)", "p(#,1)", "p(#,2)", "p(#,X)", "q(#,3-X)"]
        self.pool = [
            name.replace("#", str(number)) for name in rng.sample(names, rng.randint(2, 4))
        ]
        self.known = rng.sample(known, min(len(known), rng.randint(1, 6)))
        self.costs = rng.choice(COSTS[:-1])

    def atoms(self):
        return sorted({a.replace("3-X", "X").replace("X", x) for a in self.pool for x in "12"})

    def literal(self):
        is_old = self.known and self.rng.random() < 0.45
        return self.rng.choice(self.signs) + self.rng.choice(self.known if is_old else self.pool)

    def disjunction(self):
        head = "; ".join(self.some(lambda: self.conditional(self.atom), 2, 2, 3))
        return self.rule(head, self.body(0, 0, 1, 2))

    def term(self):
        return self.directive(f"#show {self.rng.choice(['t', 't(X)', '7'])}", 0, 1, 1, 2)

    def lines(self, has_costs, has_projection):
        kinds = [
            (0.8, self.normal_rule, 4),
            (0.5, self.choice_rule, 2),
            (0.5, self.free_choice, 1),
            (0.2, lambda: self.rule("", self.body(2, 3, 3)), 2),
            (0.4, self.aggregate_rule, 2),
            (0.1, self.head_aggregate_rule, 1),
            (0.3, self.disjunction, 3),
            (0.7 * has_costs, self.weak_constraint, 4),
            (0.15, self.edge, 3),
            (0.7 * has_projection, lambda: f"#project {self.rng.choice(self.atoms())}.", 2),
            (0.2, self.heuristic, 3),
            (0.2, self.term, 2),
        ]
        drawn = [(draw, most) for chance, draw, most in kinds if self.rng.random() < chance]
        return [draw() for draw, most in drawn for _ in range(self.rng.randint(1, most))]


class PuzzleDraws(PartDraws):
    """It has few answers and takes conflicts, so that what is learnt matters in later calls."""

    def __init__(self, rng, number, known):
        super().__init__(rng, number, known)
        self.number = number
        self.pool = [f"p({number},{index})" for index in range(rng.randint(8, 30))]

    def lines(self, has_costs, has_projection):
        rng, pool = self.rng, self.pool
        hidden = {atom: rng.random() < 0.5 for atom in pool}
        lines = [f"{{ {'; '.join(pool)} }}."]
        while len(lines) < 5 * len(pool):
            signs = {atom: rng.random() < 0.5 for atom in rng.sample(pool, 3)}
            body = [("" if sign else "not ") + atom for atom, sign in signs.items()]
            if not signs.items() <= hidden.items():
                lines.append(self.rule("", body))
            elif self.known and rng.random() < 0.15:
                lines.append(self.rule("", [*body, rng.choice(self.known)]))
        for _ in range(rng.choice([0, 1, 2])):  # long enough for counters
            weights = {atom: rng.randint(1, 4) for atom in rng.sample(pool, min(len(pool), 14))}
            terms = "; ".join(f"{weight},{atom} : {atom}" for atom, weight in weights.items())
            total = sum(weight * hidden[atom] for atom, weight in weights.items())
            head = rng.choice(["", "", f"s({self.number})"])
            lines.append(f"{head} :- #sum {{ {terms} }} {rng.choice(['>', '<', '!='])} {total}.")
        return lines + self.some(self.weak_constraint, *([4, 12] if has_costs else [0]))


class Story:
    def __init__(self, rng, draw_options):
        self.rng, self.draw_options = rng, draw_options
        self.calls = []
        self.known = []  # all atoms that a body may have
        self.settled = []  # those of earlier steps that were never external
        self.externals = []
        self.aggregates = ""  # the text of all rules that have one in their body
        self.released, self.gone = [], []  # in this step, and before
        self.has_costs, self.has_projection = rng.random() < 0.4, rng.random() < 0.15
        self.is_lazy = rng.random() < 0.2
        self.has_conditional_heuristic = False

    def opening(self):
        """Each priority and the projection get an atom that no cleanup can take away."""
        lines = ["#external anchor."]
        if self.has_costs:
            lines += [f":~ anchor. [1@{priority},anchor]" for priority in (-1, 0, 1)]
        if self.has_projection:
            lines.append("#project anchor.")
        if self.rng.random() < 0.3:
            signatures = ["a/1", "-a/1", "b/1", "p/2", "q/2", "e/2", "r/1"]
            lines += [f"#show {each}." for each in self.rng.sample(signatures, 3)]
        return lines

    def ground(self):
        rng, number = self.rng, len(self.calls)
        lines = [] if self.known else self.opening()
        for index in range(rng.choice([0, 1, 1, 2, 3])):
            self.externals.append(f"e({number},{index})")
            self.known.append(self.externals[-1])
            value = rng.choice(["", "", " [true]", " [free]"])
            lines.append(f"#external {self.externals[-1]}.{value}")
        draws = (PuzzleDraws if rng.random() < 0.12 else PartDraws)(rng, number, self.known)
        lines += draws.lines(self.has_costs, self.has_projection)
        self.known += draws.atoms()
        self.aggregates += "".join(line for line in lines if re.search(r":-.*#\w+\+? {", line))
        lines += self.revival(draws, number) + self.definition(draws, number)
        self.has_conditional_heuristic |= any(
            line.startswith("#heuristic") and ": #true" not in line for line in lines
        )
        # Whether such an external stays one can depend on constraints, if they are rules.
        is_delicate = any(atom in self.aggregates for atom in self.externals)
        count = rng.randint(0, 3) if self.is_lazy and not is_delicate else 0
        forbidden = tuple(self.literals(2, 3, 3) for _ in range(count))
        self.calls.append(Ground((*lines, f"part({number})."), forbidden))

    def remove_costs(self):
        self.calls.append(RemoveCosts())
        if self.has_costs:
            anchors = [f":~ anchor. [1@{each},anchor]" for each in (-1, 0, 1)]
            self.calls.append(Ground((*anchors, f"part({len(self.calls)}).")))
            self.ground()

    def revival(self, draws, number):
        """An external that only its own part uses, so that it can come back after its release."""
        rng = self.rng
        if rng.random() < 0.6:
            return []
        gone = [atom for atom in self.gone if atom.startswith("r")]
        atom = rng.choice(gone) if gone else f"r({number})"
        self.gone = [each for each in self.gone if each != atom]
        lines = [f"{draws.atoms()[0]} :- {rng.choice(['', 'not '])}{atom}."]
        if gone and rng.random() < 0.5:
            return [*lines, f"{{ {atom} }}."]
        self.externals.append(atom)
        return [*lines, f"#external {atom}. [{rng.choice(['true', 'false', 'free'])}]"]

    def definition(self, draws, number):
        rng = self.rng
        # gringo's translation of a recursive aggregate may have defined one already.
        plain = [atom for atom in self.externals if atom not in self.aggregates]
        if not plain or rng.random() < 0.75:
            return []
        self.externals.remove(atom := rng.choice(plain))
        self.calls.append(Assign(atom, False))
        own, loop = f"d({number})", f"l({number})"
        lines = [f"{{ {own} }}.", rng.choice([f"{atom} :- {own}.", f"{{ {atom} }} :- {own}."])]
        if rng.random() < 0.5:
            lines += [f"{atom} :- {loop}.", f"{loop} :- {atom}, not {rng.choice(self.known)}."]
        return lines

    def literals(self, *sizes):
        count = self.rng.choice(sizes)
        return tuple((self.rng.choice(self.known), self.rng.random() < 0.4) for _ in range(count))

    def assign(self):
        rng = self.rng
        value = rng.choice([True, True, False, None, None, "release"])
        others = [*self.settled, *self.gone, *self.released, "unknown"]
        atom = rng.choice(self.externals if self.externals and rng.random() < 0.85 else others)
        if value == "release" and atom in self.externals:
            self.externals.remove(atom)
            self.released.append(atom)
        self.calls.append(Assign(atom, value))

    def solve(self):
        rng, options = self.rng, self.draw_options(self.rng)
        if options.enum_mode == "domRec" and self.has_conditional_heuristic:
            options = options._replace(enum_mode="auto")
        is_projected = self.has_projection or options.project == "project"
        if options.enum_mode in ("brave", "cautious") and is_projected:
            options = options._replace(project="show")
        clause = ()
        if rng.random() < 0.08:
            options, clause = Options(models=0, opt_mode="enum"), self.literals(1, 2, 3)
        stop_after = rng.choice([0] * 10 + [1, 2])
        fault_after = rng.choice([0] * 12 + [rng.randint(1, 40)])
        assumptions = self.literals(0, 0, 0, 1, 1, 2, 3, 5)
        self.calls.append(
            Solve(assumptions, [options], rng.choice(STYLES), stop_after, clause, fault_after)
        )
        self.settled = [atom for atom in self.known if not atom.startswith("e")]
        self.gone += self.released
        self.released = []


def call_sequence(rng, draw_options):
    story = Story(rng, draw_options)
    story.ground()
    deeds = [story.ground, story.assign, story.solve, lambda: story.calls.append(CleanUp())]
    deeds.append(story.remove_costs)
    weights = [3, 4, 6, 0.3, 1.5 if story.has_costs else 0.1]
    for deed in rng.choices(deeds, weights, k=rng.choice([2, 2, 3, 3, 4, 4, 5, 7, 14])):
        deed()
    story.solve()
    if rng.random() < 0.35:
        atoms = rng.sample(story.known, min(len(story.known), 8))
        story.calls.insert(0, Register(rng.randrange(10**6), tuple(atoms), story.has_costs))
    return story.calls
