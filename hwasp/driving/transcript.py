"""From the pieces that a `Reply` has noted back to responses, with names for literals."""

from collections.abc import Callable
from typing import Any, TypeAlias

from hwasp.driving import constants as codes
from hwasp.driving.responses import AddClause, AnySign, Choice, Fallback, Infer, Keep, Unroll

Transcript: TypeAlias = list[tuple[int, int, float, list[int]]]
Namer: TypeAlias = Callable[[int], Any]


def read_response(transcript: Transcript, name: Namer) -> Any:
    """Of `get_choice`. Languages spell some responses differently, and all read the same."""
    choices = []
    tunings: dict[int, dict[int, Any]] = {codes.ACTIVITY: {}, codes.FACTOR: {}, codes.SIGN: {}}
    fallback = Fallback(1, *tunings.values())
    for kind, lit, value, _ in transcript:
        if kind in (codes.CHOICE, codes.ANY_SIGN):
            choices.append(name(lit) if kind == codes.CHOICE else AnySign(name(lit)))
        elif kind == codes.UNROLL:
            return Unroll(name(lit) if lit else None)
        elif kind == codes.FALLBACK:
            fallback.n = int(value)
        elif kind in tunings:
            tunings[kind][name(lit)] = value > 0 if kind == codes.SIGN else value
        else:
            return read_consequences(transcript[-1:], name)[0]
    if choices:
        return choices[0] if len(choices) == 1 else Choice(choices)
    return None if fallback == Fallback(1) else fallback


def read_neighbourhood(transcript: Transcript, name: Namer, kind: str) -> Keep | None:
    if not transcript:
        return None
    _, _, conflicts, literals = transcript[0]
    limit = None if conflicts == codes.ANY_CONFLICTS else int(conflicts)
    return Keep(map(name, literals), limit, kind)


def read_consequences(transcript: Transcript, name: Namer) -> list[Infer | AddClause]:
    return [
        Infer(name(lit), map(name, literals))
        if kind == codes.INFERENCE
        else AddClause(map(name, literals), tentative=kind == codes.TENTATIVE_CLAUSE)
        for kind, lit, _, literals in transcript
    ]
