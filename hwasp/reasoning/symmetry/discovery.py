"""From a program to its interchangeable things, their names, and the clauses that order them."""

from collections.abc import Iterable, Mapping

from hwasp.program.atom_names import ATOM
from hwasp.program.program import Program
from hwasp.program.terms import Term, split_arguments
from hwasp.reasoning.findings import Interchangeable
from hwasp.reasoning.search import Search
from hwasp.reasoning.symmetry.breaker import Discovered
from hwasp.reasoning.symmetry.finder import Chain, Finder
from hwasp.reasoning.symmetry.leaders import Leaders
from hwasp.reasoning.symmetry.matcher import Matcher
from hwasp.reasoning.symmetry.ranking import ranked_atoms
from hwasp.reasoning.symmetry.statements import Statements
from hwasp.translate.translation import Translation


def discover(
    program: Program,
    translation: Translation,
    search: Search,
    given: Iterable[int],
    assumed: Iterable[int],
) -> Discovered:
    """`given` atoms may be true with no rule, and `assumed` are the solver's literals."""
    statements = Statements(program, search.solver.pulse)
    if not statements.is_complete:
        return Discovered()
    if program.integers:
        from hwasp.reasoning.symmetry.integer_statements import IntegerStatements

        if not IntegerStatements(statements, program.integers).read(bool(search.costs)):
            return Discovered()
    if search.costs:
        statements.read_costs(program.minimize)
    statements.read_call(given, _program_literals(translation, set(assumed)))
    finder = Finder(Matcher(statements))
    guessed = _guessed(finder, translation, search)
    finder.find(guessed)
    if not finder.chains:
        return Discovered()
    records = program.minimize.tolist() if search.costs else []
    costs = dict(zip(map(abs, records[1::3]), map(abs, records[2::3]), strict=True))
    ranks = ranked_atoms(finder, set(guessed), costs)
    search.solver.backtrack(0)
    leaders = Leaders(search, translation)
    for chain in finder.chains:
        for swap in chain:
            search.solver.pulse()
            leaders.compare(swap, ranks)
    leaders.finish()
    shown = {condition: index for index, condition in enumerate(program.shown)}
    found = [_described(chain, program, shown) for chain in finder.chains]
    return Discovered(sorted(found, key=lambda things: -things.size), leaders.condition)


def _program_literals(translation: Translation, literals: set[int]) -> Iterable[int]:
    for atom, lit in enumerate(translation.atom_literals if literals else ()):
        if lit > 1:
            yield from (atom * sign for sign in (1, -1) if lit ^ (sign < 0) in literals)


def _guessed(finder: Finder, translation: Translation, search: Search) -> list[int]:
    """The open atoms that share their cell: those of choices, or else those under negation."""
    statements, is_fixed = finder.matcher.statements, search.solver.trail.is_fixed
    crowded = finder.matcher.left.crowded(len(translation.atom_literals)).tolist()

    def is_open(atom: int) -> bool:
        lit = translation.literal(atom)
        return translation.eliminated[lit >> 1] or not (is_fixed(lit) or is_fixed(lit ^ 1))

    chosen = list(filter(is_open, filter(statements.is_chosen.tolist().__getitem__, crowded)))
    negated = filter(is_open, filter(statements.is_negated.tolist().__getitem__, crowded))
    return chosen or list(negated)


def _described(chain: Chain, program: Program, shown: Mapping[int, int]) -> Interchangeable:
    """A thing's name is the argument in which a shown atom differs from its image."""
    terms: set[str] = set()
    for swap in chain:
        for atom in sorted(swap.keys() & shown.keys(), key=shown.__getitem__):
            if swap[atom] in shown:
                names = [program.shown_names[shown[each]] for each in (atom, swap[atom])]
                terms.update(_difference(*names))
                break
    is_named = len(terms) == len(chain) + 1
    return Interchangeable(len(chain) + 1, tuple(sorted(terms, key=Term)) * is_named)


def _difference(name: str, other: str) -> tuple[str, ...]:
    first, second = ATOM.fullmatch(name), ATOM.fullmatch(other)
    if first and second and first[1] == second[1]:
        ours, theirs = split_arguments(first[2]), split_arguments(second[2])
        pairs = (pair for pair in zip(ours, theirs, strict=False) if pair[0] != pair[1])
        for terms in {term for pair in pairs for term in pair}, {*ours} ^ {*theirs}:
            if len(terms) == 2:
                return tuple(terms)
    return name, other
