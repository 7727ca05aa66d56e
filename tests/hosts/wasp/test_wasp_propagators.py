"""One constraint in each style of WASP's propagators, against clingo on its ground form."""

import random

import pytest

from support.driving import answers_of
from support.steered import steer, write

AT_MOST_TWO = """
import wasp
atomNames = {}
true = []
def xs(): return [variable for name, variable in atomNames.items() if name.startswith("x(")]
def others(): return [-x for x in xs() if x not in true[:2]] if len(true) >= 2 else []
"""
EAGER = """
def getLiterals(*fixed): return xs()
def onLiteralsUndefined(level, *literals):
    for lit in literals:
        true.remove(lit)
"""
CHECKING = """
def verdict(literals):
    true[:] = [x for x in xs() if x in literals]
    return wasp.coherent() if len(true) <= 2 else wasp.incoherent()
def getReasonsForCheckFailure():
    return wasp.createReasonsForCheckFailure(map(wasp.fromNogood, [true[:3], true[-3:]]))
"""
STYLES = [
    EAGER + "def onLiteralTrue(lit, level): true.append(lit); return others()\n"
    "def getReason(): return [-true[0], -true[1]]",
    EAGER + "def onLiteralsTrue(level, *literals): true.extend(literals); return others()\n"
    "def getReasonForLiteral(lit): return [-true[0], -true[1]]",
    EAGER + "def onLiteralTrue(lit, position, level): true.append(xs()[position])\n"
    "def endPropagation(level): return others()\n"
    "def getReason(): return [-true[0], -true[1]] if len(true) > 1 else []",
    CHECKING + "def checkAnswerSet(*answer): return verdict([answer[x] for x in xs()])",
    CHECKING + "def checkPartialInterpretation(level, *literals): return verdict(literals)",
]


def random_program(generator):
    def literal():
        return f"{generator.choice(['', 'not '])}x({generator.randint(1, 6)})"

    rules = [f":- {literal()}, {literal()}, {literal()}." for _ in range(6)]
    rules += [f"x({generator.randint(1, 6)}) :- {literal()}." for _ in range(2)]
    return "{ x(1..6) }." + " ".join(rules) + generator.choice(["", "x(1)."])


@pytest.mark.parametrize("style", range(len(STYLES)))
def test_a_propagator_equals_its_constraint(tmp_path, style):
    generator = random.Random(style)
    script = write(tmp_path, "script.py", AT_MOST_TWO + STYLES[style])
    for _ in range(4):
        program = random_program(generator)
        expected = answers_of(program + ":- 3 { x(_) }.")
        assert sorted(map(sorted, steer(script, program, models=0).answers)) == expected
        # Core-guided search makes assumptions, which a script must not take for level 0.
        best = steer(script, program + "#maximize { X : x(X) }.", opt_strategy="usc").answers[-1:]
        assert list(map(weight, best)) == sorted(map(weight, expected))[-1:]


def weight(answer):
    return sum(int(atom[2]) for atom in answer)
