"""`--dom-mod`: a `#heuristic` statement for each picked atom that has none of its own.

The levels are clasp's, so that the same flag puts the same atoms first. An atom that is picked for
several reasons gets the sum of their levels.
"""

from collections.abc import Iterator

from hwasp.program.constants import (
    ALWAYS,
    CHOICE,
    MODIFY_FACTOR,
    MODIFY_INIT,
    MODIFY_LEVEL,
    MODIFY_SIGN,
    RULE_HEADER,
)
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.translate.components import find_components
from hwasp.translate.survey import Survey

LEVELS = {"all": 1, "scc": 1, "hcc": 2, "disj": 3, "show": 16}
SIGNS = {"pos": 1, "true": 1, "neg": -1, "false": -1}
ACTIVITY_PER_LEVEL = 100


def default_statements(
    program: Program, modifier: str, picks: frozenset[str], pulse: Pulse
) -> list[int]:
    """Records as in `Program.heuristics`."""
    levels: dict[int, int] = {}
    signs: dict[int, int] = {}
    for picked in _picked(program, picks, pulse):
        for atom in dict.fromkeys(map(abs, picked)):
            levels[atom] = levels.get(atom, 0) + max(picked.get(atom, 0), picked.get(-atom, 0))
            signs[atom] = (atom in picked) - (-atom in picked)
    spoken_for = {ALWAYS, *program.heuristics.tolist()[1::5]}
    records = []
    for atom, level in levels.items():
        if atom not in spoken_for:
            for kind, bias in _modifications(modifier, level, signs[atom]):
                records += [kind, atom, bias, 0, ALWAYS]
    return records


def _modifications(modifier: str, level: int, sign: int) -> Iterator[tuple[int, int]]:
    if modifier in ("level", "true", "false"):
        yield MODIFY_LEVEL, level
    if modifier in SIGNS:
        yield MODIFY_SIGN, SIGNS[modifier] * sign
    if modifier == "init":
        yield MODIFY_INIT, ACTIVITY_PER_LEVEL * level
    if modifier == "factor":
        yield MODIFY_FACTOR, 2 + (level > LEVELS["disj"]) + (level >= LEVELS["show"])


def _picked(program: Program, picks: frozenset[str], pulse: Pulse) -> Iterator[dict[int, int]]:
    """The levels of the literals of each pick. A later pick has the last word on a sign."""
    if not picks:
        private = program.lazy.private_atoms if program.lazy else ()
        atoms = (atom for atom in range(1, program.atom_count + 1) if atom not in private)
        yield dict.fromkeys(atoms, LEVELS["all"])
    if "show" in picks:
        # Formulas show both signs of each variable, and mean the positive one.
        is_formula = program.format not in ("gringo", "aspif", "smodels")
        shown = [lit for lit in program.shown if lit > 0 or not is_formula]
        yield dict.fromkeys(shown, LEVELS["show"])
    if "opt" in picks:
        yield _costly_literals(program)
    if picks & {"scc", "hcc", "disj"}:
        yield _atoms_on_loops(program, picks, pulse)


def _costly_literals(program: Program) -> dict[int, int]:
    """The dearer a literal, the higher its level; all lie between those of `disj` and `show`."""
    terms = iter(program.minimize)
    prices = {
        lit if weight > 0 else -lit: (priority, abs(weight))
        for priority, lit, weight in sorted(zip(terms, terms, terms, strict=True))
        if weight
    }
    ranks = {price: rank for rank, price in enumerate(sorted({*prices.values()}, reverse=True), 1)}
    return {
        lit: max(LEVELS["show"] - ranks[price], LEVELS["disj"] + 1) for lit, price in prices.items()
    }


def _atoms_on_loops(program: Program, picks: frozenset[str], pulse: Pulse) -> dict[int, int]:
    components = find_components(program, Survey(program, 2**20, pulse), pulse).tolist()
    rivals: set[int] = set()  # heads of one disjunction that lie on one loop
    for head in _disjunctions(program):
        loops = [components[atom] for atom in head]
        rivals.update(a for a in head if components[a] and loops.count(components[a]) > 1)
    head_cycles = {components[atom] for atom in rivals}
    levels = {}
    for atom in range(1, program.atom_count + 1):
        kinds = {"disj": atom in rivals, "hcc": components[atom] in head_cycles}
        kinds["scc"] = components[atom] > 0
        if level := max((LEVELS[kind] for kind in picks if kinds.get(kind)), default=0):
            levels[atom] = level
    return levels


def _disjunctions(program: Program) -> Iterator[set[int]]:
    rules, start = program.rules.tolist(), 0
    while start < len(rules):
        kind, head_size, body_size = rules[start : start + RULE_HEADER]
        start += RULE_HEADER
        if kind != CHOICE and head_size > 1:
            yield set(rules[start : start + head_size])
        start += head_size + body_size
