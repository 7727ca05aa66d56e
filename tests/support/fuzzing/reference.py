"""All answer sets of a program according to clingo, and a second opinion by brute force."""

from graphlib import CycleError, TopologicalSorter
from itertools import chain, combinations

import clingo

from support.fuzzing.statements import (
    FREE,
    RELEASED,
    TRUE,
    Assume,
    Edge,
    External,
    Heuristic,
    Minimize,
    Project,
    Rule,
    Show,
    WeightRule,
    atoms_of,
    of_kind,
)

MOST_ANSWERS = 200
MOST_ATOMS_BY_DEFINITION = 14
# Costs are summed by the caller, since `Model.cost` wraps at 32 bits.
ENUMERATION = [f"--models={MOST_ANSWERS + 1}", "--warn=none"]
PLAIN_CLINGO = ["--eq=0", "--trans-ext=all"]


class TooManyAnswers(Exception):
    pass


class Recorder:
    """A clingo observer that keeps the statements that bear on results."""

    def __init__(self):
        self.statements = []

    def rule(self, choice, head, body):
        self.statements.append(Rule(tuple(head), tuple(body), choice))

    def weight_rule(self, choice, head, lower_bound, body):
        self.statements.append(WeightRule(tuple(head), lower_bound, tuple(body), choice))

    def minimize(self, priority, literals):
        self.statements.append(Minimize(priority, tuple(literals)))

    def project(self, atoms):
        self.statements.append(Project(tuple(atoms)))

    def output_atom(self, symbol, atom):
        self.output_term(symbol, [atom] if atom else [])

    def output_term(self, symbol, condition):
        self.statements.append(Show(str(symbol), tuple(condition)))

    def external(self, atom, value):
        self.statements.append(External(atom, value.value))

    def heuristic(self, atom, kind, bias, priority, condition):
        self.statements.append(Heuristic(kind.value, atom, bias, priority, tuple(condition)))

    def acyc_edge(self, node_u, node_v, condition):
        self.statements.append(Edge(node_u, node_v, tuple(condition)))


def ground(source):
    control = clingo.Control(["--warn=none"])
    recorder = Recorder()
    control.register_observer(recorder, replace=True)
    control.add(source)
    control.ground()
    control.solve()  # flushes the `#show` statements
    return recorder.statements


def add_statement(backend, statement):
    match statement:
        case Rule(head, body, choice):
            backend.add_rule(head, body, choice)
        case WeightRule(head, bound, terms, choice):
            backend.add_weight_rule(head, bound, terms, choice)
        case External(atom, value):
            backend.add_external(atom, clingo.TruthValue(value))
        case Minimize(priority, terms):
            backend.add_minimize(priority, terms)
        case Assume(body):
            backend.add_assume(body)
        case Edge(source, target, body):
            backend.add_acyc_edge(source, target, body)


def clingo_answer_sets(statements, *flags, only_optimal=False):
    mode = "optN" if only_optimal else "ignore"
    control = clingo.Control([*ENUMERATION, f"--opt-mode={mode}", *flags])
    atoms = atoms_of(statements)
    with control.backend() as backend:
        # A fact above all atoms keeps clasp from reusing the number of one that has no rule.
        backend.add_rule([max(atoms, default=0) + 1])
        for statement in statements:
            if only_optimal or not isinstance(statement, Minimize):
                add_statement(backend, statement)
    answer_sets = []

    def record(model):
        if model.optimality_proven or not only_optimal:
            answer_sets.append(set(filter(model.is_true, atoms)))

    control.solve(on_model=record)
    if len(answer_sets) > MOST_ANSWERS:
        raise TooManyAnswers
    return answer_sets


def holds(literal, true_atoms):
    return (abs(literal) in true_atoms) == (literal > 0)


def all_hold(literals, true_atoms):
    return all(holds(literal, true_atoms) for literal in literals)


def satisfies_reduct(rule, subset, candidate):
    def counts(literal):
        return literal in subset if literal > 0 else -literal not in candidate

    if isinstance(rule, Rule):
        applies = all(map(counts, rule.body))
    else:
        applies = sum(weight for literal, weight in rule.terms if counts(literal)) >= rule.bound
    if rule.choice:
        return not applies or candidate.intersection(rule.head) <= subset
    return not applies or not subset.isdisjoint(rule.head)


def subsets(atoms):
    """The whole set comes last."""
    return map(set, chain(*(combinations(atoms, size) for size in range(len(atoms) + 1))))


def is_acyclic(edges, true_atoms):
    sorter = TopologicalSorter()
    for edge in edges:
        if all_hold(edge.body, true_atoms):
            sorter.add(edge.target, edge.source)
    try:
        sorter.prepare()
    except CycleError:
        return False
    return True


def heads_of(statements):
    return {atom for rule in of_kind(statements, Rule, WeightRule) for atom in rule.head}


def defined_answer_sets(statements):
    """Straight from the definition, in exponential time. It knows no externals."""
    rules = of_kind(statements, Rule, WeightRule)

    def is_model(subset, candidate):
        return all(satisfies_reduct(rule, subset, candidate) for rule in rules)

    return [
        candidate
        for candidate in subsets(sorted(heads_of(rules)))
        if is_model(candidate, candidate)
        and all(all_hold(assume.body, candidate) for assume in of_kind(statements, Assume))
        and is_acyclic(of_kind(statements, Edge), candidate)
        and next(part for part in subsets(candidate) if is_model(part, candidate)) == candidate
    ]


def readings(statements):
    """The program with rules in place of externals, in each way that clingo may take them.

    An atom with rules is not external, unless clasp finds that they can never derive it.
    """
    values = {}
    for external in of_kind(statements, External):
        if values.get(external.atom) != RELEASED:
            values[external.atom] = external.value
    externals = {atom for atom, value in values.items() if value in (FREE, TRUE)}
    defined = externals & heads_of(statements)
    for dropped in subsets(defined):
        yield statements + [Rule((atom,), (), values[atom] == FREE) for atom in externals - dropped]


def second_opinions(statements, only_optimal):
    """A list of answer sets for each reading, without clasp's preprocessing and its rare faults."""
    if len(heads_of(statements)) <= MOST_ATOMS_BY_DEFINITION and not only_optimal:
        return list(map(defined_answer_sets, readings(statements)))
    return [clingo_answer_sets(statements, *PLAIN_CLINGO, only_optimal=only_optimal)]
