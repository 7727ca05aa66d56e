"""From `clingo.ast` to the tuples of `syntax`."""

from clingo import ast
from clingo.ast import AST, ASTType

from hwasp.grounding.totals import syntax
from hwasp.grounding.totals.syntax import Aggregate, Atom, Clause, Comparison, Element, Term

# In the order of clingo's enumerations.
SIGNS = ("", "not ", "not not ")
RELATIONS = (">", "<", "<=", ">=", "!=", "=")
UNARY = ("-", "~", "|")
BINARY = ("^", "?", "&", "+", "-", "*", "/", "\\", "**")
FUNCTIONS = ("#count", "#sum", "#sum+", "#min", "#max")
FALSE = Comparison("", (syntax.symbol(0),) * 2, ("!=",))


class Unreadable(Exception):
    """The statement is malformed, or of a kind that is never rewritten."""


def clauses_of(text: str) -> list[Clause]:
    """One for each element of a `#minimize`, and for each choice from the pools."""
    nodes: list[AST] = []
    try:
        ast.parse_string(text, nodes.append, logger=lambda code, message: None)
        nodes = [node for node in nodes if node.ast_type not in (ASTType.Program, ASTType.Comment)]
        if ";" in text:
            nodes = [each for node in nodes for each in _unpooled(node)]
        return list(map(_clause, nodes))
    except (RuntimeError, RecursionError):
        raise Unreadable from None


def _unpooled(node: AST) -> list[AST]:
    """In a disjunction or a conditional literal, `unpool` does not do what gringo does."""
    parts = [*getattr(node, "body", ()), getattr(node, "head", node)]
    for part in parts:
        if part.ast_type in (ASTType.Disjunction, ASTType.ConditionalLiteral):
            if list(part.unpool()) != [part]:
                raise Unreadable
    return node.unpool()


def _clause(node: AST) -> Clause:
    kind = node.ast_type
    if kind == ASTType.Rule:
        head = _literal(node.head)
        assert not isinstance(head, Element)
        return Clause(syntax.RULE, None if head == FALSE else head, (), _body(node))
    if kind == ASTType.Minimize:
        terms = node.weight, node.priority, *node.terms
        return Clause(syntax.WEAK, None, tuple(map(_term, terms)), _body(node))
    if kind == ASTType.ShowTerm:
        return Clause(syntax.SHOW, None, (_term(node.term),), _body(node))
    if kind == ASTType.Edge:
        ends = _term(node.node_u), _term(node.node_v)
        return Clause(syntax.GUIDE, None, ends, _body(node), f"#edge ({ends[0]},{ends[1]}) : \0.")
    if kind == ASTType.Heuristic:
        atom = _atom("", node.atom.symbol)
        bias, priority, modifier = map(_term, (node.bias, node.priority, node.modifier))
        form = f"#heuristic {atom} : \0. [{bias}@{priority},{modifier}]"
        return Clause(syntax.GUIDE, atom, (bias, priority, modifier), _body(node), form)
    raise Unreadable


def _body(node: AST) -> tuple[syntax.Literal, ...]:
    return tuple(map(_literal, node.body))


def _literal(node: AST, sign: str = "") -> syntax.Literal:
    kind = node.ast_type
    if kind == ASTType.Literal:
        return _literal(node.atom, SIGNS[node.sign])
    if kind == ASTType.SymbolicAtom:
        return _atom(sign, node.symbol)
    if kind == ASTType.BooleanConstant:
        return FALSE._replace(sign=sign, relations=("=" if node.value else "!=",))
    if kind == ASTType.Comparison:
        guards = list(node.guards)
        terms = _term(node.term), *(_term(guard.term) for guard in guards)
        return Comparison(sign, terms, tuple(RELATIONS[guard.comparison] for guard in guards))
    if kind == ASTType.ConditionalLiteral:
        return Element((), _simple(node.literal), tuple(map(_simple, node.condition)))
    if kind == ASTType.Disjunction:
        return Aggregate(sign, syntax.DISJUNCTION, (), (), tuple(map(_element, node.elements)))
    if kind == ASTType.TheoryAtom:
        raise Unreadable
    relations, bounds = [], []
    for guard, is_left in ((node.left_guard, True), (node.right_guard, False)):
        if guard is not None:
            relation = RELATIONS[guard.comparison]
            relations.append(syntax.MIRRORED[relation] if is_left else relation)
            bounds.append(_term(guard.term))
    name = syntax.SET if kind == ASTType.Aggregate else FUNCTIONS[node.function]
    elements = tuple(map(_element, node.elements))
    return Aggregate(sign, name, tuple(relations), tuple(bounds), elements)


def _simple(node: AST) -> syntax.Simple:
    literal = _literal(node)
    assert isinstance(literal, Atom | Comparison)
    return literal


def _element(node: AST) -> Element:
    kind = node.ast_type
    if kind == ASTType.BodyAggregateElement:
        return Element(tuple(map(_term, node.terms)), None, tuple(map(_simple, node.condition)))
    if kind == ASTType.HeadAggregateElement:
        return _element(node.condition)._replace(terms=tuple(map(_term, node.terms)))
    element = _literal(node)
    assert isinstance(element, Element)
    return element


def _atom(sign: str, node: AST) -> Atom:
    term, minus = _term(node), ""
    if term.kind == syntax.OPERATION:
        term, minus = term.arguments[0], "-"
    return Atom(sign, minus + term.name, term.arguments)


def _term(node: AST) -> Term:
    kind = node.ast_type
    if kind == ASTType.Variable:
        return syntax.variable(node.name)
    if kind == ASTType.SymbolicTerm:
        return syntax.symbol(node.symbol)
    if kind == ASTType.UnaryOperation:
        return Term(syntax.OPERATION, UNARY[node.operator_type], (_term(node.argument),))
    if kind == ASTType.BinaryOperation:
        operands = _term(node.left), _term(node.right)
        return Term(syntax.OPERATION, BINARY[node.operator_type], operands)
    if kind == ASTType.Interval:
        return Term(syntax.INTERVAL, "..", (_term(node.left), _term(node.right)))
    if kind != ASTType.Function:
        raise Unreadable
    arguments = tuple(map(_term, node.arguments))
    return Term(syntax.CALL if node.external else syntax.FUNCTION, node.name, arguments)
