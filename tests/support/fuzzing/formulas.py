"""Weighted CNF, OPB and WBO: random files, their text, and their meaning by truth tables."""

import operator
from dataclasses import dataclass
from itertools import product
from random import Random

from support.fuzzing.reference import holds
from support.fuzzing.small_ground import GroundDraws
from support.fuzzing.statements import Minimize, Rule, Show, atoms_of, lines_of, of_kind

RELATIONS = {
    ">=": operator.ge,
    "=": operator.eq,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
}


@dataclass(frozen=True)
class Linear:
    """A clause is the sum of its literals, at least 1."""

    terms: tuple  # (literal, coefficient)...
    relation: str = ">="
    bound: int = 1
    cost: int | None = None  # of a soft one

    def is_violated(self, true_atoms):
        total = sum(weight for literal, weight in self.terms if holds(literal, true_atoms))
        return not RELATIONS[self.relation](total, self.bound)


@dataclass(frozen=True)
class Objective:
    terms: tuple
    sense: str


@dataclass(frozen=True)
class Top:
    cost: int | None


def some_sizes(rng):
    """Numbers that are small, around 32 bits, multiples of a large one, or huge and unrelated."""
    huge = [rng.getrandbits(rng.randint(30, 58)) for _ in range(6)]
    edge = [1, 2**30, 2**31 - 1, 2**31, 2**32 + 1]
    return rng.choice([[1], [0, 1, 2, 3], [1, 2, 5, 9], edge, [10**12, 3 * 10**12], huge, huge])


def weighted_clauses(rng):
    draws = GroundDraws(rng, rng.randint(1, 7))
    draws.negation = rng.choice([0, 0.5, 0.5])
    # 5, 90 and 91 also begin rules of smodels.
    costs = [*rng.choice([some_sizes(rng), [5, 90, 91]]), *[None] * rng.choice([0, 1, 4])]

    def clause():
        return Linear(draws.terms([1], 0, *[1, 1, 2, 2, 3, 4] * 5), cost=rng.choice(costs))

    return draws.sometimes(1, clause, 2 * draws.size)


def linear_constraints(rng):
    draws = GroundDraws(rng, rng.randint(1, 7))
    soft = rng.random() < 0.4
    costs = [None, *some_sizes(rng)] if soft else [None]

    def terms():
        weights = [sign * size for size in some_sizes(rng) for sign in (1, 1, -1)]
        return draws.terms(weights, 0, *[1, 2, 3, 4, 5, 6, 8] * 3)

    def constraint():
        drawn = terms()
        bound = sum(weight for _, weight in drawn if rng.random() < 0.5) + rng.choice([0, 0, 1, -1])
        return Linear(drawn, rng.choice([">=", ">=", *RELATIONS]), bound, rng.choice(costs))

    constraints = draws.sometimes(1, constraint, 6 if soft else 3)
    if soft:
        top = sum(each.cost or 0 for each in constraints if rng.random() < 0.6) + rng.randint(0, 1)
        return [Top(rng.choice([None, top, top])), *constraints]
    objectives = draws.sometimes(0.6, lambda: Objective(terms(), rng.choice(["min", "max"])), 1)
    return objectives + constraints


def variable_count(statements):
    return max(atoms_of(statements), default=0)


def clause_rows(clauses, hard):
    for clause in clauses:
        yield [hard if clause.cost is None else clause.cost, *(lit for lit, _ in clause.terms), 0]


def wcnf(clauses):
    top = sum(clause.cost or 0 for clause in clauses) + 1
    header = ["p wcnf", variable_count(clauses), len(clauses), top]
    return lines_of([header, *clause_rows(clauses, top)])


def headerless_wcnf(clauses):
    return lines_of(clause_rows(clauses, "h"))


def opb_tokens(statement):
    def term_tokens(terms):
        for literal, weight in terms:
            yield from (
                f"{weight:+}" if literal % 2 else weight,
                f"{'~' * (literal < 0)}x{abs(literal)}",
            )

    match statement:
        case Top(cost):
            return ["soft:", "" if cost is None else cost, ";"]
        case Objective(terms, sense):
            return [f"{sense}:", *term_tokens(terms), ";"]
        case Linear(terms, relation, bound, cost):
            return ["" if cost is None else f"[{cost}]", *term_tokens(terms), relation, bound, ";"]


def headerless_opb(statements):
    """After the first statement, lines break anywhere."""
    rng = Random(len(statements))
    gaps = [" "] * 20 + ["\t", "\n", "\n* +1 x9 >= 1 ;\n"]
    rows = list(map(opb_tokens, statements))
    rest = (f"{token}{rng.choice(gaps)}" for row in rows[1:] for token in row)
    return lines_of(rows[:1]) + "".join(rest)


def opb(statements):
    counts = variable_count(statements), len(of_kind(statements, Linear))
    return "* #variable= {} #constraint= {}\n".format(*counts) + headerless_opb(statements)


def assignments(variables):
    return product(*((variable, -variable) for variable in variables))


def meaning(statements, prefix, always_optimises=False):
    """A program with a rule for each assignment that violates a statement, and no sums."""
    variables = range(1, variable_count(statements) + 1)
    program = [Rule(tuple(variables), (), choice=True)]
    program += [Minimize(0, ())] * always_optimises
    for variable in variables:
        program += (
            Show(f"{prefix}{variable}", (variable,)),
            Show(f"-{prefix}{variable}", (-variable,)),
        )
    constraints = of_kind(statements, Linear)
    for atom, constraint in enumerate(constraints, len(variables) + 1):
        head = () if constraint.cost is None else (atom,)
        rows = assignments(atoms_of([constraint]))
        program += [Rule(head, row) for row in rows if constraint.is_violated(row)]
        program += [Minimize(0, ((atom, constraint.cost),))] if head else []
    for objective in of_kind(statements, Objective):
        sign = 1 if objective.sense == "min" else -1
        terms = tuple((literal, sign * weight) for literal, weight in objective.terms)
        program += [Minimize(0, terms)] if terms else []
    for top in of_kind(statements, Top):
        for row in assignments(variables) if top.cost is not None else ():
            if sum(each.cost or 0 for each in constraints if each.is_violated(row)) >= top.cost:
                program.append(Rule((), row))
    return program
