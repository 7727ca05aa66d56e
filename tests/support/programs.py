"""Checks on a loaded `Program` that need none of hwasp's search."""

import clingo

from hwasp.loading import load_for_one_call
from hwasp.program.constants import CHOICE, DISJUNCTION, MODIFY_FALSE, MODIFY_LEVEL
from hwasp.text.sources import Text


def read(*texts, **options):
    return load_for_one_call([Text(text) for text in texts], **options)


def groups(numbers, size):
    numbers = list(numbers)
    assert len(numbers) % size == 0
    return [tuple(numbers[start : start + size]) for start in range(0, len(numbers), size)]


def rules(program):
    """(kind, head, body) for each rule."""
    numbers, at = program.rules.tolist(), 0
    while at < len(numbers):
        kind, heads, size = numbers[at : at + 3]
        body = at + 3 + heads
        assert body + size <= len(numbers)
        yield kind, numbers[at + 3 : body], numbers[body : body + size]
        at = body + size


def weight_rules(program):
    """(head, bound, weighted literals) for each weight rule."""
    numbers, at = program.weight_rules.tolist(), 0
    while at < len(numbers):
        head, bound, size = numbers[at : at + 3]
        end = at + 3 + 2 * size
        assert end <= len(numbers)
        yield [head] if head else [], bound, groups(numbers[at + 3 : end], 2)
        at = end


def check_normal_form(program):
    atoms, literals, conditions = list(program.projected), [], list(program.shown)
    count = 0
    for kind, head, body in rules(program):
        assert kind == DISJUNCTION or (kind == CHOICE and head)
        atoms += head
        literals += body
        count += 1
    for head, _, body in weight_rules(program):
        assert all(weight >= 0 for _, weight in body)
        atoms += head
        literals += [literal for literal, _ in body]
        count += 1
    for priority, literal, _ in groups(program.minimize, 3):
        assert priority in program.priorities
        literals.append(literal)
    for modifier, atom, _, priority, condition in groups(program.heuristics, 5):
        assert MODIFY_LEVEL <= modifier <= MODIFY_FALSE and priority >= 0
        atoms.append(atom)
        conditions.append(condition)
    if program.theory:
        atoms += [atom[0] for atom in program.theory.atoms]
        for _, condition, whole in program.theory.elements.values():
            literals += [*condition, whole]
    edges = groups(program.edges, 3)
    nodes = {node for edge in edges for node in edge[:2]}
    assert nodes == set(range(len(nodes)))
    conditions += [edge[2] for edge in edges]
    assert count == program.rule_count
    assert all(0 < atom <= program.atom_count for atom in [*atoms, *map(abs, literals)])
    assert all(abs(condition) <= program.atom_count for condition in conditions)
    assert len(list(program.shown_names)) == len(program.shown)


def contents(program):
    """Everything that the solver reads, for comparing two programs."""
    vectors = ("rules", "weight_rules", "minimize", "shown", "projected", "heuristics", "edges")
    return {
        **{name: getattr(program, name).tolist() for name in vectors},
        "names": list(program.shown_names),
        "atoms": program.atom_count,
        "format": program.format,
    }


def answers(program):
    """The shown names of each answer set, sorted, as clingo finds them in the normal form."""
    check_normal_form(program)
    control = clingo.Control(["0"])
    with control.backend() as backend:
        # A last fact keeps clasp from taking an unused atom for one of its own.
        backend.add_rule([backend.add_atom() for _ in range(program.atom_count + 1)][-1:])
        for kind, head, body in rules(program):
            backend.add_rule(head, body, kind == CHOICE)
        for head, bound, body in weight_rules(program):
            backend.add_weight_rule(head, bound, body)
    shown = list(zip(program.shown, program.shown_names, strict=True))
    with control.solve(yield_=True) as models:
        return sorted(
            " ".join(sorted(name for holds, name in shown if not holds or model.is_true(holds)))
            for model in models
        )
