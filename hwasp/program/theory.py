"""The theory terms, elements and atoms of one step. To the solver they mean nothing."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from hwasp.errors import InputError
from hwasp.text.integer_syntax import COMPARISONS, OTHER_ATOMS

# What stands in a compound term in place of its name, as in aspif.
TUPLE, SET, LIST = -1, -2, -3
BRACKETS = {TUPLE: "()", SET: "{}", LIST: "[]"}
OPERATOR_STARTS = tuple("/!<=>+-*\\?&@|:;~^.")

Ids: TypeAlias = tuple[int, ...]
# A number, a symbol, or the name and the arguments of a compound.
TermRecord: TypeAlias = int | str | tuple[int, Ids]
# Terms, the literals of the condition, and one literal for them all.
ElementRecord: TypeAlias = tuple[Ids, Ids, int]
# The literal, the name, the elements, and the guard's operator and term, if there is one.
AtomRecord: TypeAlias = tuple[int, int, Ids, Ids]


class Theory:
    """Each record refers only to earlier ones."""

    def __init__(self, earlier: "Theory | None") -> None:
        self.earlier = earlier  # of the last step before that had one
        # The steps share these. A step may use an earlier one's number, or define it anew.
        self.terms: dict[int, TermRecord] = earlier.terms if earlier else {}
        self.term_places: dict[int, int] = earlier.term_places if earlier else {}
        self.all_elements: dict[int, ElementRecord] = earlier.all_elements if earlier else {}
        self.elements: dict[int, ElementRecord] = {}
        self.atoms: list[AtomRecord] = []
        self.name_atom: Callable[[int], str | None] = lambda atom: None  # for printing conditions
        self.place = ""  # of the first statement
        self.has_only_directives = True  # which stand in no rule
        self.is_read = False  # by a driver or a propagator

    def warnings(self) -> list[str]:
        """For what is not refused: an application's atoms, and directives in aspif of steps."""
        if self.is_read or not self.atoms:
            return []
        return [
            f"no propagator or driver interprets the theory atoms{self.place and ' of '}"
            f"{self.place}; as in clingo, they constrain nothing, and those that no rule derives"
            " are free"
        ]


def term_text(theory: Theory, term: int) -> str:
    """Without recursion, since a sum is nested as deeply as it is long."""
    pieces = []
    pending: list[int | str] = [term]
    while pending:
        piece = pending.pop()
        record = piece if isinstance(piece, str) else theory.terms[piece]
        if isinstance(record, tuple):
            opening, separator, closing = punctuation(theory, *record)
            pieces.append(opening)
            pending.append(closing)
            pending += [each for part in record[1][::-1] for each in (separator, part)][1:]
        else:
            pieces.append(f"({record})" if isinstance(record, int) and record < 0 else str(record))
    return "".join(pieces)


def punctuation(theory: Theory, head: int, arguments: tuple[int, ...]) -> tuple[str, str, str]:
    """What stands before, between and after the arguments of a compound."""
    if head < 0:
        opening, closing = BRACKETS[head][0], BRACKETS[head][1]
        return opening, ",", ",)" if head == TUPLE and len(arguments) == 1 else closing
    name = str(theory.terms[head])
    if len(arguments) > 2 or not (name == "not" or name.startswith(OPERATOR_STARTS)):
        return f"{name}(", ",", ")"
    if len(arguments) == 2:
        return "(", " not " if name == "not" else name, ")"
    return "(not " if name == "not" else f"({name}", "", ")"


def refuse_unread(steps: Iterable[Theory]) -> None:
    """Call once the drivers and propagators have seen the atoms."""
    for theory in steps:
        if theory.atoms and not theory.is_read:
            is_ours = term_text(theory, theory.atoms[0][1]) in (*COMPARISONS, *OTHER_ATOMS)
            way_out = "its #theory to get that of clingo-dl and clingcon" if is_ours else "it"
            raise InputError(
                f"no propagator or driver interprets the theory atom {_first_atom(theory)}"
                f"{theory.place and ' of '}{theory.place}, so it would constrain nothing; give it"
                f" a meaning with --constraint, or remove {way_out}"
            )


def _first_atom(theory: Theory) -> str:
    """Without its elements, whose conditions may have no names."""
    _, name, elements, _ = theory.atoms[0]
    return f"&{term_text(theory, name)}{{{'...' * bool(elements)}}}"


def steps_between(known: Theory | None, latest: Theory | None) -> list[Theory]:
    """Those after `known`, in their order."""
    steps = []
    while latest is not None and latest is not known:
        steps.append(latest)
        latest = latest.earlier
    return steps[::-1]
