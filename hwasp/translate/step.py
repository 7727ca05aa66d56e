"""From a step of a ground program to a simplified formula, which no solver has yet.

Any later step may use any atom, so only a final step, the whole program at once, eliminates atoms.
"""

from typing import TYPE_CHECKING, NamedTuple

from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.translate.completion import Completion
from hwasp.translate.satelite import SatElite
from hwasp.translate.shared_sums import SharedSums
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.translate.excerpt import Excerpt
    from hwasp.translate.lazy_rules import LazyJoins

# By default, simplification skips larger formulas and stops after this many steps.
SIMPLIFIED_SIZE = 3_000_000
SIMPLIFICATION_STEPS = 30_000_000


class Plan(NamedTuple):
    frozen: list[int]  # atoms that keep a variable of their own
    kept: list[int] | None  # program literals that are not eliminated; None keeps all atoms
    statements: list[int]  # `#heuristic` records, as in `Program.heuristics`
    seed: int
    sat_prepro: bool | None
    equivalences: bool
    wide_atom_rules: int
    clausal_weights: bool
    treat_as_large: bool
    early_minimality: bool


class Step(NamedTuple):
    excerpt: "Excerpt | None"  # None in a final step
    completion: Completion
    shared_sums: SharedSums
    lazy_joins: "LazyJoins | None"
    translation: Translation  # to the formula's own variables
    plan: Plan


def translate_step(
    program: Program, plan: Plan, pulse: Pulse, excerpt: "Excerpt | None" = None
) -> Step:
    """Of the excerpt, or else of the whole program. It changes nothing, so the pulse may end it."""
    frozen = IntVec([*plan.frozen, *plan.statements[1::5]])
    if excerpt is not None:
        program, frozen = excerpt.program, excerpt.own(frozen)
    completion = Completion(program, frozen, plan.equivalences, plan.wide_atom_rules, pulse)
    cnf, shared_sums = completion.cnf, SharedSums(completion.aggregates, plan.treat_as_large)
    cnf.simplify(pulse)
    counters_wait = excerpt is not None and not plan.sat_prepro
    completion.aggregates.write_clauses(plan.clausal_weights, counters_wait, pulse)
    translation = Translation(completion.atom_literals, cnf.variable_count)

    if plan.kept is None:
        cnf.freeze_all(translation.atom_literals)
    else:
        conditions = IntVec([*plan.kept, *plan.statements[4::5], *program.edges.tolist()[2::3]])
        cnf.freeze_all(translation.literals(conditions))
        if program.integers:
            weighted = program.minimize.tolist()[1::3] if program.integers.costs else []
            cnf.freeze_all(translation.literals(IntVec([*program.integers.literals(), *weighted])))
    lazy_joins, simplifying = None, plan.sat_prepro
    if program.lazy:
        from hwasp.translate.lazy_rules import LazyJoins

        lazy_joins = LazyJoins(program.lazy, translation.atom_literals)
        for joined in lazy_joins.literals():
            cnf.freeze_all(joined)
        if simplifying is None and lazy_joins.joins_most_of(cnf.variable_count):
            simplifying = False  # hardly a variable could be eliminated
    if simplifying or (simplifying is None and 0 < len(cnf.clauses) <= SIMPLIFIED_SIZE):
        SatElite(cnf, translation, 2**62 if simplifying else SIMPLIFICATION_STEPS, pulse).run()
    return Step(excerpt, completion, shared_sums, lazy_joins, translation, plan)
