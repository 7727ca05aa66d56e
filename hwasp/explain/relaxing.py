"""Rewrites a program so that a broken constraint only derives an atom, which tells which it was.

    :- p(X), q(X).        becomes    broken(0,X) :- p(X), q(X).
    1 { a; b } :- p(X).   becomes    { a; b } :- p(X).   broken(1,X) :- p(X), not 1 { a; b }.
    &sum{..} :- p(X).     becomes    &sum{..} :- p(X), not broken(2,X).   with a free broken(2,X)

The atom holds the named global variables. So what a pool, an interval or `_` expands to is one
constraint, unless the alternatives of a pool have different variables.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from clingo import ast
from clingo.ast import AST, ASTType, Sign

from hwasp.grounding.lazy.outline import HEADLESS, SKIPPED, TOKEN, VARIABLE, Statement, outline
from hwasp.grounding.source_pieces import SourcePieces
from hwasp.pulse import Pulse
from hwasp.text.integer_syntax import as_written
from hwasp.text.lexing import STRING, block_comment_end

# `not a.` and `n > 0.` look like facts, but constrain.
FACTS = SKIPPED.format(":{|;<=>", STRING).replace("(?:", r"(?:(?!\s*not\b)", 1)
DEMAND = re.compile("__([a-z]+_h|dom|distinct|disjoint)")  # as `integer_syntax` names them
PLAIN_ATOM = re.compile(r"-?[\w']+\([\w',()]*\)")  # it binds all its variables
OPPOSITE = {
    Sign.NoSign: Sign.Negation,
    Sign.Negation: Sign.DoubleNegation,
    Sign.DoubleNegation: Sign.Negation,
}

# A constraint with the variables that tell its instances apart; None if they are not told apart.
Form: TypeAlias = tuple[int, tuple[str, ...] | None]
Slot: TypeAlias = tuple[int, int, str]  # a constraint, one of its breaches, and a variable


class Breach(NamedTuple):
    variables: tuple[str, ...]
    body: str  # holds when the constraint is broken
    demand: str = ""  # an integer constraint, which the body enforces unless it is broken
    binders: Mapping[str, str] = {}  # for some variables, an atom of the body that has their values


class Relaxed(NamedTuple):
    statement: Statement
    remainder: str  # the rules that are left without the constraint
    breaches: list[Breach]

    def has_variables(self) -> bool:
        return any(breach.variables for breach in self.breaches)


class Relaxation:
    """A constraint is known by its place in `constraints`."""

    def __init__(self, text: str, pulse: Pulse, tag: str | None = None) -> None:
        """A `Control`'s texts each have a `tag`, and all their parts count."""
        self._text = text
        self.predicate = f"_broken{tag or ''}"
        while self.predicate in text:
            self.predicate += "_"
        self.constraints: list[Relaxed] = []
        parameters: Sequence[str] = ()
        for statement in outline(text, FACTS):
            pulse()
            if statement.tokens[0] == "#program":
                parameters = statement.tokens[3:-1:2]
            elif (statement.is_grounded or tag) and (relaxed := _relax(statement)):
                used = [name for name in parameters if name in statement.tokens]
                breaches = [b._replace(variables=(*b.variables, *used)) for b in relaxed.breaches]
                self.constraints.append(relaxed._replace(breaches=breaches))

    def program(
        self, kept: Collection[int], by_instance: bool, values: Mapping[Slot, list[str]] = {}
    ) -> tuple[str, list[Form]]:
        """With what each first argument of the predicate stands for.

        Only those instances count whose variables have these `values`, where any are given.
        """
        forms: dict[Form, int] = {}

        def rules(number: int, index: int, breach: Breach) -> Iterator[str]:
            names, body = breach.variables if by_instance else None, breach.body
            for name in breach.binders:
                if (number, index, name) in values:
                    allowed = f'{self.predicate}_value({number},{index},"{name}",'
                    yield from (f"{allowed}{value})." for value in values[number, index, name])
                    body += f"; {allowed}{name})"
            form = forms.setdefault((number, names), len(forms))
            atom = f"{self.predicate}({','.join([str(form), *(names or ())])})"
            if breach.demand:  # gringo must take the atom for possible, and know no more of it
                never = f"{self.predicate}_never"
                yield f"{breach.demand} :- not {atom}; {body}. #external {never}."
                body = f"{never}; {body}"
            yield f"{atom} :- {body}."

        return self._rewritten(kept, rules), list(forms)

    def program_by_value(self, kept: Collection[int]) -> tuple[str, list[Slot]]:
        """An atom of the predicate lifts a constraint for one value of one variable.

        So a huge constraint has few switches, and can stay lazy.
        """
        slots: list[Slot] = []

        def rules(number: int, index: int, breach: Breach) -> Iterator[str]:
            body = breach.body
            for name, binder in breach.binders.items():
                switch = f"{self.predicate}({len(slots)},{name})"
                slots.append((number, index, name))
                yield f"{{ {switch} }} :- {binder}."
                body += f"; not {switch}"
            yield f"{breach.demand} :- {body}."

        return self._rewritten(kept, rules), slots

    def _rewritten(
        self, kept: Collection[int], rules: Callable[[int, int, Breach], Iterator[str]]
    ) -> str:
        parts, position = [], 0
        for number, (statement, remainder, breaches) in enumerate(self.constraints):
            parts += [self._text[position : statement.start], remainder]
            position = statement.start + len(statement.text)
            for index, breach in enumerate(breaches if number in kept else ()):
                parts += (f" {rule}" for rule in rules(number, index, breach))
        return "".join([*parts, self._text[position:]])

    def place(self, number: int, source: SourcePieces) -> tuple[str, int, str]:
        """The file, the line and the text of a constraint."""
        statement = self.constraints[number].statement
        file, line, _ = source.relocate(statement.place()).rsplit(":", 2)
        return file, int(line), one_line(as_written(statement.text))


def one_line(text: str) -> str:
    """Comments and blanks become one space."""
    parts: list[str] = []
    position = written = 0
    while token := TOKEN.search(text, position):
        position = block_comment_end(text, token.end()) if token[0] == "%*" else token.end()
        if not token[0].startswith(("%", "#!")):
            parts += " " * (token.start() > written), token[0]
            written = position
    return "".join(parts)


def _relax(statement: Statement) -> Relaxed | None:
    tokens = statement.tokens
    head = tokens[: tokens.index(":-")] if ":-" in tokens else tokens
    if not head and not any(map(VARIABLE.match, tokens)):  # there may be very many of these
        return Relaxed(statement, "", [Breach((), statement.text[len(":-") : -len(".")])])
    is_demand = head[:1] == ("&",) and DEMAND.fullmatch(head[1]) is not None
    if head and not (is_demand or _may_constrain(head)):
        return None
    parsed: list[AST] = []
    try:
        ast.parse_string(statement.text, parsed.append, logger=lambda code, message: None)
    except RuntimeError:  # a piece of a theory's syntax, which the outline does not know
        return None
    remainders, breaches = [], []
    for rule in (node for node in parsed if node.ast_type == ASTType.Rule):
        for each in rule.unpool() if ";" in tokens else [rule]:
            if is_demand:
                body = _conjunction(each.body) or "#true"
                breaches.append(
                    Breach((*dict.fromkeys(_global_variables(each.body)),), body, str(each.head))
                )
                continue
            if (negation := _negation(each.head)) is None:
                return None
            remainders.append(_remainder(each))
            variables = dict.fromkeys(_global_variables([negation, *each.body]))
            literals = [*map(str, each.body), str(negation)]
            plain = filter(PLAIN_ATOM.fullmatch, literals)
            binders = {n: atom for atom in plain for n in TOKEN.findall(atom) if n in variables}
            breaches.append(Breach(tuple(variables), _conjunction(literals), "", binders))
    return Relaxed(statement, " ".join(remainders), breaches)


def _may_constrain(head: tuple[str, ...]) -> bool:
    if HEADLESS.match(head[0]) or head[0] == "#external" or (head[0], head[-1]) == ("{", "}"):
        return False
    return head[0] == "not" or not {"#false", "{", "<", "=", ">"}.isdisjoint(head)


def _negation(head: AST) -> AST | None:
    """A body literal that holds when the head's demand fails; None if the head only derives."""
    if head.ast_type == ASTType.Literal:
        derives = head.sign == Sign.NoSign and head.atom.ast_type == ASTType.SymbolicAtom
        return None if derives else head.update(sign=OPPOSITE[Sign(head.sign)])
    if not _bounds(head):
        return None
    if head.ast_type == ASTType.HeadAggregate:
        elements = [
            ast.BodyAggregateElement(e.terms, [e.condition.literal, *e.condition.condition])
            for e in head.elements
        ]
        head = ast.BodyAggregate(
            head.location, head.left_guard, head.function, elements, head.right_guard
        )
    return ast.Literal(head.location, Sign.Negation, head)


def _bounds(node: AST) -> list[AST]:
    if node.ast_type not in (ASTType.Aggregate, ASTType.HeadAggregate, ASTType.BodyAggregate):
        return []
    return [guard.term for guard in (node.left_guard, node.right_guard) if guard is not None]


def _remainder(rule: AST) -> str:
    if not (bounds := _bounds(rule.head)):
        return ""
    # gringo drops an instance whose bound is undefined, with its choice.
    body = [*rule.body, *(f"#inf <= {bound}" for bound in bounds)]
    return f"{rule.head.update(left_guard=None, right_guard=None)} :- {_conjunction(body)}."


def _conjunction(literals: Iterable[object]) -> str:
    return "; ".join(map(str, literals))


def _global_variables(body: list[AST]) -> Iterator[str]:
    for literal in body:
        if literal.ast_type == ASTType.ConditionalLiteral:
            continue
        atom = literal.atom
        terms: Iterable[object]
        if atom.ast_type == ASTType.TheoryAtom:
            terms = [atom.term, atom.guard or ""]
        else:
            terms = _bounds(atom) if "elements" in atom.keys() else [atom]
        yield from filter(VARIABLE.match, TOKEN.findall(_conjunction(terms)))
