"""gringo's ground terms as nested tuples, which compare as the terms do."""

from typing import Any, TypeAlias

# (NUMBER, value), (CONSTANT or NEGATED_CONSTANT, name), (STRING, text with its quotes), or
# (FUNCTION, whether it is negated, arity, name, arguments). A tuple is a function with no name.
GroundTerm: TypeAlias = tuple[Any, ...]
NUMBER, CONSTANT, NEGATED_CONSTANT, STRING, FUNCTION = range(5)


def function(name: str, arguments: tuple[GroundTerm, ...]) -> GroundTerm:
    return (FUNCTION, False, len(arguments), name, arguments) if arguments else (CONSTANT, name)


def negated(term: GroundTerm) -> GroundTerm:
    """Of any term but a string."""
    if term[0] == FUNCTION:
        return FUNCTION, not term[1], *term[2:]
    if term[0] == NUMBER:
        return NUMBER, -term[1]
    return CONSTANT + NEGATED_CONSTANT - term[0], term[1]


def text_of(term: GroundTerm) -> str:
    if term[0] != FUNCTION:
        return ("-" if term[0] == NEGATED_CONSTANT else "") + (str(term[1]) or "()")
    _, is_negated, arity, name, arguments = term
    inner = ",".join(map(text_of, arguments)) + "," * (arity == 1 and not name)
    return f"{'-' * is_negated}{name}({inner})"


def signature(term: GroundTerm) -> str:
    """`name/arity`. The name of a tuple is empty."""
    if term[0] == FUNCTION:
        return f"{'-' * term[1]}{term[3]}/{term[2]}"
    return f"{text_of(term)}/0"
