"""What `import wasp` gives a script: helpers that build WASP's coded lists."""

import re
from collections.abc import Iterable, Mapping

# The values in `waspInterpretation`.
FALSE, TRUE, UNDEFINED, ELIMINATED = range(4)

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|.', re.DOTALL)


def choice(lit: int) -> list[int]:
    return [lit, 0, 0]


def restart() -> list[int]:
    return [1, 0]


def fallback(choices: int) -> list[int]:
    return [choices, 2, 0]


def unroll(variable: int) -> list[int]:
    return [variable, 3, 0]


def initFallback(pairs: Iterable[tuple[int, int]]) -> list[int]:
    return [number for variable, value in pairs for number in (value, variable)]


factorFallback = initFallback


def coherent() -> int:
    return 1


def incoherent() -> int:
    return 0


def createReasonsForCheckFailure(clauses: Iterable[Iterable[int]]) -> list[int]:
    """Zeros enclose each clause."""
    return [0, *([lit for clause in clauses for lit in (*clause, 0)] or [0])]


createWeakConstraints = createReasonsForCheckFailure


def createWeights(weights: list[int]) -> list[int]:
    return weights


def isTrue(lit: int, waspInterpretation: Mapping[str, int]) -> bool:
    return waspInterpretation[str(abs(lit))] == (TRUE if lit > 0 else FALSE)


def isFalse(lit: int, waspInterpretation: Mapping[str, int]) -> bool:
    return isTrue(-lit, waspInterpretation)


def isUndefined(lit: int, waspInterpretation: Mapping[str, int]) -> bool:
    return waspInterpretation[str(abs(lit))] == UNDEFINED


def isEliminated(lit: int, waspInterpretation: Mapping[str, int]) -> bool:
    return waspInterpretation[str(abs(lit))] == ELIMINATED


def fromNogood(nogood: Iterable[int]) -> list[int]:
    return [-lit for lit in nogood]


def fromLitImplConj(lit: int, conjunction: Iterable[int]) -> list[list[int]]:
    return [[-lit, member] for member in conjunction]


def fromLitImplDisj(lit: int, disjunction: Iterable[int]) -> list[int]:
    return [-lit, *disjunction]


def fromConjImplLit(lit: int, conjunction: Iterable[int]) -> list[int]:
    return [lit, *fromNogood(conjunction)]


def fromDisjImplLit(lit: int, disjunction: Iterable[int]) -> list[list[int]]:
    return [[lit, -member] for member in disjunction]


def getTerms(predicate: str, atom: str) -> list[str]:
    """The arguments of an atom, as text."""
    terms, depth = [""], 0
    for token in _TOKEN.findall(atom[len(predicate) + 1 : -1]):
        depth += (token == "(") - (token == ")")
        if token == "," and depth == 0:
            terms.append("")
        else:
            terms[-1] += token
    return terms if terms != [""] else []
