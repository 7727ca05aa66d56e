"""Warnings about `#heuristic` statements that had no effect."""

from hwasp.program.program import Program
from hwasp.propagators.preferences import Preferences
from hwasp.translate.translation import Translation


def idle_statement_warnings(
    program: Program, translation: Translation, preferences: Preferences
) -> list[str]:
    """Grounding loses the statements' lines, so they are told apart by their shown predicates."""
    atoms = set(program.heuristics.tolist()[1::5])
    decided = {atom for atom in atoms if preferences.decided[translation.literal(atom) >> 1]}
    if not decided:
        return ["no #heuristic statement ever decided anything"]
    predicates = {
        atom: program.shown_names[index].partition("(")[0]
        for index, atom in enumerate(program.shown)
        if atom in atoms
    }
    idle = set(predicates.values()) - {predicates.get(atom) for atom in decided}
    return [f"no #heuristic statement on {name} ever decided anything" for name in sorted(idle)]
