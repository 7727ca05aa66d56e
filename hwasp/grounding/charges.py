"""Splits an answer's costs by the statements that charge them.

A ground program no longer says where a cost came from. So gringo grounds the optimisation
statements once more, as rules over the answer's atoms. A tuple that several give counts for the
first.
"""

from collections import Counter
from collections.abc import Callable

import clingo
from clingo import ast

from hwasp.grounding.lazy.outline import ATOM_NAME, TOKEN, Statement, outline
from hwasp.grounding.own_control import ClingoControl
from hwasp.joins import Signature

CHARGING = (":~", "#minimize", "#minimise", "#maximize", "#maximise")
CHARGE = "is charged"  # no predicate of the user's has this name
QUOTED = 200  # characters
# A statement's place and text, a priority, and the cost and the number of its tuples there.
Charge = tuple[str, str, int, int, int]


def charges(
    original: clingo.Control, text: str, true_atoms: Callable[[set[Signature]], list[clingo.Symbol]]
) -> list[Charge]:
    """`true_atoms` gives at least those of some predicates."""
    statements = [s for s in outline(text) if s.is_grounded and s.tokens[0] in CHARGING]
    texts = [with_its_tuple(each, text) for each in statements]
    control = ClingoControl(["--warn=none"], logger=lambda *_: None)
    mentioned = {signature for each in statements for signature in each.positive | each.negative}
    with control.backend() as backend:
        for symbol in true_atoms(mentioned):
            backend.add_rule([backend.add_atom(symbol)])
    for name in filter(ATOM_NAME.match, {word for each in texts for word in TOKEN.findall(each)}):
        if (value := original.get_const(name)) is not None:
            control.add(f"#const {name} = {value}.")
    with ast.ProgramBuilder(control) as builder:
        for number, each in enumerate(texts):
            for rule in as_rules(each, number):
                builder.add(rule)
    control.ground()
    payers: dict[tuple[int, int, clingo.Symbol], int] = {}
    for atom in control.symbolic_atoms.by_signature(CHARGE, 4):
        payer, weight, priority, terms = atom.symbol.arguments
        if weight.type == priority.type == clingo.SymbolType.Number:
            key = weight.number, priority.number, terms
            payers[key] = min(payer.number, payers.get(key, len(texts)))
    costs, counts = Counter[tuple[int, int]](), Counter[tuple[int, int]]()
    for (cost, level, _), number in payers.items():
        costs[number, level] += cost
        counts[number, level] += 1
    return [
        (statements[n].place(), " ".join(texts[n].split())[:QUOTED], level, cost, counts[n, level])
        for (n, level), cost in costs.items()
    ]


def with_its_tuple(statement: Statement, text: str) -> str:
    """That of a weak constraint follows the full stop."""
    if statement.tokens[0] != ":~":
        return statement.text
    tokens = TOKEN.finditer(text, statement.start + len(statement.text))
    return text[statement.start : next(token.end() for token in tokens if token[0] == "]")]


def as_rules(statement: str, number: int) -> list[ast.AST]:
    """None for an element with a theory atom, whose truth the answer's atoms do not tell."""
    parsed: list[ast.AST] = []
    ast.parse_string(statement, parsed.append)
    rules = []
    for element in (each for each in parsed if each.ast_type == ast.ASTType.Minimize):
        place = element.location
        if all(getattr(x, "atom", x).ast_type != ast.ASTType.TheoryAtom for x in element.body):
            payer = ast.SymbolicTerm(place, clingo.Number(number))
            terms = ast.Function(place, "", element.terms, False)
            charge = ast.Function(
                place, CHARGE, [payer, element.weight, element.priority, terms], False
            )
            head = ast.Literal(place, ast.Sign.NoSign, ast.SymbolicAtom(charge))
            rules.append(ast.Rule(place, head, element.body))
    return rules
