"""What the rewriting tells the parent about the names that it has made up."""

from typing import NamedTuple, TypeAlias

from hwasp.grounding.laziness import PREFIX as PREFIX

HELPER_VARIABLE = "_Hwasp"
ELEMENTS = f"{PREFIX}element"  # of aggregates: the handle, the weight, the rest of the tuple
COSTS = f"{PREFIX}cost"  # the site, the priority, the weight, the rest of the tuple
SHOWN = f"{PREFIX}shown"  # encloses the term of a `#show`
NUMBERED = f"{PREFIX}numbered"  # with a number, it stands for a handle that went round a loop
UP_TO = ".."  # a relation: `<=` between two numbers
# The kinds of sites.
AGGREGATE, ARITHMETIC, TEST, CONTEXT, COST, LOOP = range(6)

Sources: TypeAlias = frozenset[int]  # numbers of assigned aggregates
# The place of an argument, or an operator and its operands.
Formula: TypeAlias = "int | tuple[str, tuple[Formula, ...]]"


class Site(NamedTuple):
    """A place in a statement. Its ground instances are the terms or atoms with its name."""

    kind: int
    arity: int
    place: str
    sources: Sources  # on whose values it depends
    function: str = ""  # of an aggregate
    formula: Formula = 0  # of arithmetic
    # Of a test, between each argument and the next. With none, it only asks that they are defined.
    relations: tuple[str, ...] = ()
    is_negated: bool = False
    text: str = ""  # the statement of an aggregate


class Unfit(Exception):
    """These sources must be grounded, because of something at that place."""

    def __init__(self, sources: Sources, place: str, reason: str) -> None:
        self.sources, self.place, self.reason = sources, place, reason


def site_name(number: int) -> str:
    return f"{PREFIX}{number}"
