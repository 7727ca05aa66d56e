"""For `--verify`: gringo grounds the lazy rules, as the user wrote them, over one answer."""

from collections.abc import Collection, Iterable, Sequence

import clingo
from clingo import ast
from clingo.ast import AST

from hwasp.grounding.lazy.outline import Statement
from hwasp.grounding.own_control import ClingoControl
from hwasp.grounding.symbols import SymbolTable


def reground(
    symbols: SymbolTable,
    rules: Sequence[tuple[Statement, AST]],
    constants: Iterable[str],
    true_numbers: Collection[int],
) -> list[dict[int, str]]:
    """For each rule, the heads that follow, by their numbers; 0 stands for one that has none."""
    original = symbols.control
    control = ClingoControl(["--warn=none"])
    mentioned = {each for statement, _ in rules for each in statement.positive | statement.negative}
    with control.backend() as backend:
        for symbol in symbols.symbols_among(mentioned, set(true_numbers)):
            backend.add_rule([backend.add_atom(symbol)])
    for name in constants:
        is_used = any(name in statement.tokens for statement, _ in rules)
        if is_used and (value := original.get_const(name)) is not None:
            control.add(f"#const {name} = {value}.")
    with ast.ProgramBuilder(control) as builder:
        for number, (statement, rule) in enumerate(rules):
            arguments = _head_function(rule).arguments if statement.heads else []
            follows = ast.Function(rule.location, f"follows {number}", arguments, False)
            head = ast.Literal(rule.location, ast.Sign.NoSign, ast.SymbolicAtom(follows))
            builder.add(rule.update(head=head))
    control.ground()
    results = []
    for number, (statement, rule) in enumerate(rules):
        name, arity, is_positive = "", 0, True
        if statement.heads:
            (name, _, is_positive), arity = (
                min(statement.heads),
                len(_head_function(rule).arguments),
            )
        heads = {}
        for atom in control.symbolic_atoms.by_signature(f"follows {number}", arity):
            symbol = clingo.Function(name, atom.symbol.arguments, is_positive)
            known = original.symbolic_atoms[symbol]
            heads[known.literal if known else 0] = str(symbol)
        results.append(heads)
    return results


def _head_function(rule: AST) -> AST:
    term: AST = rule.head.atom.symbol
    return term.argument if term.ast_type == ast.ASTType.UnaryOperation else term
