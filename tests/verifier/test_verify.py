import ast
import re
from pathlib import Path
from random import Random

import pytest

from hwasp import verifier as verify
from hwasp.errors import VerificationError
from hwasp.program.program import Program
from hwasp.verifier import Verifier
from support.fuzzing.medium_ground import quantified_formula
from support.fuzzing.reference import clingo_answer_sets, defined_answer_sets, ground, subsets
from support.fuzzing.small_ground import GroundDraws
from support.fuzzing.statements import Edge, Minimize, Rule, Show, WeightRule, atoms_of


def program_of(statements):
    program = Program()
    program.atom_count = max(atoms_of(statements), default=0)
    for statement in statements:
        match statement:
            case Rule(head, body, choice):
                vector, numbers = program.rules, [choice, len(head), len(body), *head, *body]
            case WeightRule(head, bound, terms):
                vector, numbers = program.weight_rules, [sum(head), bound, len(terms)]
                numbers += [number for term in terms for number in term]
            case Minimize(priority, terms):
                program.priorities.add(priority)
                vector, numbers = program.minimize, [n for t in terms for n in (priority, *t)]
            case Edge(source, target, body):
                vector, numbers = program.edges, [source, target, sum(body)]
            case Show(name, body):
                program.shown_names.append(name)
                vector, numbers = program.shown, [sum(body)]
        for number in numbers:
            vector.push(number)
    return program


def fault(program, true_atoms, costs=None):
    try:
        Verifier(program).check(true_atoms, costs)
    except VerificationError as error:
        return str(error)
    return None


def fault_by_names(source, names, costs=None):
    program = program_of(ground(source))
    atoms = dict(zip(program.shown_names, program.shown, strict=True))
    return fault(program, {atoms[name] for name in names.split()}, costs)


@pytest.mark.parametrize(
    ("source", "right", "wrong", "complaint"),
    [
        ("{a}. b :- a.", "a b", "a", "violates the rule `b :- a.`"),
        ("{a}. :- not a.", "a", "", "violates the rule ` :- not a.`"),
        ("{a}. b :- a.", "", "b", "no rule supports b"),
        ("a; b.", "a", "a b", "no rule supports"),
        ("{c}. a :- b. b :- a. a :- c.", "a b c", "a b", "without (a, b|b, a)"),
        ("a; b. {c}. a :- b. b :- a, c.", "a b c", "a b", "no rule supports b"),
        ("a; b; c. a :- b. b :- a. {d}. c :- a, d. a :- c, d.", "a b c d", "a b c", "supports c"),
        ("a; b. w :- a. a :- w. b :- w. {c}. w :- b, c.", "a b c w", "a b w", "not minimal"),
        ("{a;b}. #edge (1,2) : a. #edge (2,1) : b.", "a", "a b", "form a cycle"),
    ],
)
def test_a_wrong_answer_is_refused_with_its_reason(source, right, wrong, complaint):
    assert fault_by_names(source, right) is None
    assert re.search(complaint, fault_by_names(source, wrong))


def test_costs_are_checked_by_priority_in_64_bits():
    source = "{a;b}. :~ a. [2000000000@1,a] :~ b. [2000000000@1,b] :~ not a. [-3@2]"
    assert fault_by_names(source, "a b", (0, 4_000_000_000)) is None
    assert fault_by_names(source, "", (-3, 0)) is None
    assert "costs are [-3, 0], not [0, -3]" in fault_by_names(source, "", (0, -3))


@pytest.mark.parametrize("atom", [0, -1, 2])
def test_an_unknown_atom_is_refused(atom):
    assert "does not have" in fault(program_of([Rule((1,), ())]), {1, atom})


def test_of_all_sets_of_atoms_exactly_the_answer_sets_pass():
    complaints = []
    for seed in range(400):
        draws = GroundDraws(Random(seed), 5)
        statements = [
            *draws.sometimes(1, draws.normal_rule, 8),
            *draws.sometimes(0.8, draws.disjunction, 4),
            *draws.sometimes(0.5, draws.choice_rule, 2),
            *draws.sometimes(0.7, draws.weight_rule, 4),
        ]
        program, answer_sets = program_of(statements), defined_answer_sets(statements)
        for candidate in subsets(atoms_of(statements)):
            complaints.append(fault(program, candidate))
            assert (complaints[-1] is None) == (candidate in answer_sets), (seed, candidate)
    assert sum("not minimal" in complaint for complaint in complaints if complaint) > 100


def test_hard_head_cycles_are_judged_as_clingo_does():
    complaints = []
    for seed in range(4):
        statements = quantified_formula(Random(seed))
        program, answer_sets = program_of(statements), clingo_answer_sets(statements)
        for atom in [0, *statements[0].head]:
            candidate = (answer_sets[0] ^ {atom}) - {0}
            complaints.append(fault(program, candidate))
            assert (complaints[-1] is None) == (candidate in answer_sets)
    assert any("not minimal" in complaint for complaint in complaints if complaint)


def test_long_chains_need_no_recursion():
    size = 5000
    chain = [Rule((atom + 1,), (atom,)) for atom in range(1, size)]
    everything = set(range(1, size + 1))
    assert fault(program_of([*chain, Rule((1,), ())]), everything) is None
    assert "not minimal" in fault(program_of([*chain, Rule((1,), (size,))]), everything)


def test_it_imports_nothing_of_the_search():
    allowed = ("hwasp.errors", "hwasp.program.", "hwasp.pulse", "hwasp.vectors", verify.__name__)
    sources = [path.read_text() for path in Path(verify.__file__).parent.glob("*.py")]
    nodes = [node for source in sources for node in ast.walk(ast.parse(source))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    ours = [module for module in modules if module.startswith(("hwasp", "clingo"))]
    assert ours and all(module.startswith(allowed) for module in ours)
