"""The statements of a ground program, and their text in aspif, smodels and DIMACS."""

from dataclasses import dataclass

FREE, TRUE, FALSE, RELEASED = range(4)  # the values of an external
MODIFIERS = ("level", "sign", "factor", "init", "true", "false")


@dataclass(frozen=True)
class Rule:
    head: tuple
    body: tuple
    choice: bool = False


@dataclass(frozen=True)
class WeightRule:
    head: tuple
    bound: int
    terms: tuple  # (literal, weight)...
    choice: bool = False


@dataclass(frozen=True)
class Minimize:
    priority: int
    terms: tuple


@dataclass(frozen=True)
class Project:
    atoms: tuple


@dataclass(frozen=True)
class Show:
    name: str
    body: tuple


@dataclass(frozen=True)
class External:
    atom: int
    value: int


@dataclass(frozen=True)
class Assume:
    body: tuple


@dataclass(frozen=True)
class Heuristic:
    modifier: int
    atom: int
    bias: int
    priority: int
    body: tuple


@dataclass(frozen=True)
class Edge:
    source: int
    target: int
    body: tuple


def of_kind(statements, *kinds):
    return [statement for statement in statements if isinstance(statement, kinds)]


def atoms_of(statements):
    literals = set()
    for statement in statements:
        fields = vars(statement)
        literals.update(fields.get("head", ()), fields.get("body", ()), fields.get("atoms", ()))
        literals.update(literal for literal, _ in fields.get("terms", ()))
        literals.add(fields.get("atom", 0))
    return sorted({abs(literal) for literal in literals} - {0})


def lines_of(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def counted(items):
    return [len(items), *items]


def counted_pairs(terms):
    return [len(terms), *(number for term in terms for number in term)]


def aspif_row(statement):
    match statement:
        case Rule(head, body, choice):
            return [1, int(choice), *counted(head), 0, *counted(body)]
        case WeightRule(head, bound, terms, choice):
            return [1, int(choice), *counted(head), 1, bound, *counted_pairs(terms)]
        case Minimize(priority, terms):
            return [2, priority, *counted_pairs(terms)]
        case Project(atoms):
            return [3, *counted(atoms)]
        case Show(name, body):
            return [4, len(name), name, *counted(body)]
        case External(atom, value):
            return [5, atom, value]
        case Assume(body):
            return [6, *counted(body)]
        case Heuristic(modifier, atom, bias, priority, body):
            return [7, modifier, atom, bias, priority, *counted(body)]
        case Edge(source, target, body):
            return [8, source, target, *counted(body)]


def aspif(statements):
    return lines_of([["asp 1 0 0"], *map(aspif_row, statements), [0]])


def smodels_body(literals):
    negative = [-literal for literal in literals if literal < 0]
    return [len(literals), len(negative), *negative, *(lit for lit in literals if lit > 0)]


def smodels_terms(terms):
    ordered = sorted(terms, key=lambda term: term[0] > 0)
    return [*smodels_body([literal for literal, _ in ordered]), *(weight for _, weight in ordered)]


def smodels_row(rule, false_atom):
    head = rule.head or (false_atom,)
    if isinstance(rule, Rule):
        if rule.choice or len(head) > 1:
            return [3 if rule.choice else 8, *counted(head), *smodels_body(rule.body)]
        return [1, *head, *smodels_body(rule.body)]
    if all(weight == 1 for _, weight in rule.terms):
        size, negative, *atoms = smodels_body([literal for literal, _ in rule.terms])
        return [2, *head, size, negative, rule.bound, *atoms]
    return [5, *head, rule.bound, *smodels_terms(rule.terms)]


def fits_smodels(statement):
    match statement:
        case Rule(head, _, choice):
            return bool(head) or not choice
        case WeightRule(head, bound, _, choice):
            return len(head) <= 1 and bound >= 0 and not choice
        case Minimize(_, terms):
            return all(weight >= 0 for _, weight in terms)
        case Show(_, body):
            return len(body) == 1 and body[0] > 0
    return isinstance(statement, Assume | Heuristic)


def with_heuristic_atoms(statements):
    """Adds the atoms and names by which smodels says what the `Heuristic` statements do."""
    heuristics = of_kind(statements, Heuristic)
    added = [Show(f"_atom({atom})", (atom,)) for atom in sorted({h.atom for h in heuristics})]
    for atom, each in enumerate(heuristics, max(atoms_of(statements), default=0) + 1):
        priority = "" if each.priority == abs(each.bias) else f",{each.priority}"
        name = f"_heuristic(_atom({each.atom}),{MODIFIERS[each.modifier]},{each.bias}{priority})"
        added += Rule((atom,), each.body), Show(name, (atom,))
    return statements + added


def smodels(statements):
    statements = with_heuristic_atoms(statements)
    false_atom = max(atoms_of(statements), default=0) + 1
    rows = [smodels_row(rule, false_atom) for rule in of_kind(statements, Rule, WeightRule)]
    levels = {}
    for minimize in of_kind(statements, Minimize):
        levels.setdefault(minimize.priority, []).extend(minimize.terms)
    rows += [[6, 0, *smodels_terms(levels[priority])] for priority in sorted(levels)]
    rows += [[0], *([*show.body, show.name] for show in of_kind(statements, Show)), [0]]
    assumed = [literal for assume in of_kind(statements, Assume) for literal in assume.body]
    rows += [["B+"], *([literal] for literal in assumed if literal > 0), [0]]
    rows += [["B-"], [false_atom], *([-literal] for literal in assumed if literal < 0), [0], [1]]
    return lines_of(rows)


def dimacs(constraints):
    header = ["p cnf", max(atoms_of(constraints), default=0), len(constraints)]
    return lines_of([header, *([*(-lit for lit in rule.body), 0] for rule in constraints)])


def with_free_variables(constraints):
    """The program that a DIMACS formula stands for."""
    variables = range(1, max(atoms_of(constraints), default=0) + 1)
    shows = [Show(str(lit), (lit,)) for variable in variables for lit in (variable, -variable)]
    return [Rule(tuple(variables), (), choice=True), *constraints, *shows]
