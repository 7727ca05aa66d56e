"""Small random programs with integers, and their answers by brute force.

The rules have no loops, so the guessed atoms and the values decide all else. Nothing here reads the
program's text, nor uses any of hwasp's code.
"""

import operator
from itertools import combinations, product
from typing import NamedTuple

RELATIONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
    "!=": operator.ne,
}
NAMES = ["x", "y", "f(1)", "(2,z)", "w"]


def holds(literal, atoms):
    return (literal.removeprefix("not ") in atoms) != literal.startswith("not ")


class Term(NamedTuple):
    times: int
    variables: tuple
    condition: str = ""
    suffix: str = ""

    def __str__(self):
        text = "*".join([str(self.times), *self.variables])
        return text + self.suffix + (f" : {self.condition}" if self.condition else "")

    def applies(self, atoms):
        return not self.condition or holds(self.condition, atoms)

    def value(self, atoms, values):
        value = self.times * self.applies(atoms)
        for variable in self.variables:
            value *= values[variable]
        return value


def elements(terms):
    return f"{{ {'; '.join(map(str, terms))} }}"


class Sum(NamedTuple):
    terms: tuple
    relation: str
    right: Term

    def __str__(self):
        kind = "nsum" if any(len(term.variables) > 1 for term in self.terms) else "sum"
        return f"&{kind} {elements(self.terms)} {self.relation} {self.right}"

    def is_met(self, atoms, values):
        total = sum(term.value(atoms, values) for term in self.terms)
        return RELATIONS[self.relation](total, self.right.value(atoms, values))


class Difference(NamedTuple):
    left: str
    right: str
    relation: str
    bound: int

    def __str__(self):
        return f"&diff {{ {self.left} - {self.right} }} {self.relation} {self.bound}"

    def is_met(self, atoms, values):
        difference = values.get(self.left, 0) - values.get(self.right, 0)
        return RELATIONS[self.relation](difference, self.bound)

    def ways(self, truth):
        """Each is a list of (u, v, k) for `u - v <= k`."""
        u, v, relation, k = self
        if not truth:
            relation = {"<=": ">", ">=": "<", "<": ">=", ">": "<=", "=": "!=", "!=": "="}[relation]
        edges = {"<=": (u, v, k), "<": (u, v, k - 1), ">=": (v, u, -k), ">": (v, u, -k - 1)}
        if relation == "!=":
            return [[edges["<"]], [edges[">"]]]
        return [[edges["<="], edges[">="]] if relation == "=" else [edges[relation]]]


class Domain(NamedTuple):
    variable: str
    ranges: tuple

    def __str__(self):
        ranges = [f"{first} .. {last}" for first, last in self.ranges]
        return f"&dom {elements(ranges)} = {self.variable}"

    def is_met(self, atoms, values):
        return any(first <= values[self.variable] <= last for first, last in self.ranges)


class Disjoint(NamedTuple):
    """Without lengths it is `&distinct`."""

    stretches: tuple  # of a term, an offset and a length
    has_lengths: bool

    def __str__(self):
        terms = [
            term._replace(suffix=f" + {offset}" + f" @ {length}" * self.has_lengths)
            for term, offset, length in self.stretches
        ]
        return f"&{'disjoint' if self.has_lengths else 'distinct'} {elements(terms)}"

    def is_met(self, atoms, values):
        spans = [
            (term.value(atoms, values) + offset, length if self.has_lengths else 1)
            for term, offset, length in self.stretches
            if term.applies(atoms) and (length or not self.has_lengths)
        ]
        return all(a + m <= b or b + n <= a for (a, m), (b, n) in combinations(spans, 2))


class Rule(NamedTuple):
    head: object  # an atom, a constraint, or "" for none
    literals: tuple
    tests: tuple = ()  # each is a constraint, and the truth that it must have

    def __str__(self):
        body = [*self.literals, *(f"{'not ' * (not truth)}{test}" for test, truth in self.tests)]
        return f"{self.head}{' :- ' * bool(body)}{', '.join(body)}."


class Result(NamedTuple):
    atoms: frozenset
    values: tuple
    costs: tuple


class IntegerProgram:
    """`is_plain` keeps to what the peers read, and read rightly."""

    def __init__(self, rng, is_dl, is_plain=False):
        self.rng, self.is_dl, self.is_plain = rng, is_dl, is_plain
        self.variables = rng.sample(NAMES, rng.randint(2, 5 if is_dl else 4))
        self.guessed = [f"a{number}" for number in range(rng.randint(1, 3))]
        self.atoms = list(self.guessed)
        self.spread = rng.choice([1, 1, 1, 1000])  # which makes domains wide and sparse
        self.domains = {} if is_dl else {name: self._domain(name) for name in self.variables}
        self.tests_left = 3 if is_dl else 9
        self.rules = [self._rule() for _ in range(rng.randint(1, 9 if is_dl else 5))]
        self.weak = []  # each is a priority, a weight and a literal
        self.costs = []  # each is a priority and a term
        self.minimised = None

    def _number(self, size=4):
        return self.rng.randint(-size, size) * self.spread + self.rng.randint(-1, 1)

    def _domain(self, name):
        starts = [self._number(2) for _ in range(self.rng.choice([1, 1, 2]))]
        width = 8 // len(self.variables) // len(starts) + 1
        return Domain(name, tuple((start, start + self.rng.randint(0, width)) for start in starts))

    def _literal(self):
        return self.rng.choice(["", "not "]) + self.rng.choice(self.atoms)

    def _term(self, sizes=(1, 1, 1, 0)):
        rng = self.rng
        variables = tuple(rng.choices(self.variables, k=rng.choice(sizes)))
        condition = self._literal() if rng.random() < 0.2 and not self.is_plain else ""
        return Term(rng.choice([1, 1, 1, -1, -1, 2, -2, 3]), variables, condition)

    def _comparison(self, is_test=False):
        rng = self.rng
        relation = rng.choice([*RELATIONS, "<=", ">="])
        if self.is_dl or rng.random() < 0.25:
            relation = "<=" if self.is_plain and not self.is_dl else relation
            return Difference(*rng.sample([*self.variables, "0"], 2), relation, self._number())
        terms = [self._term() for _ in range(rng.randint(1, 4))]
        if rng.random() < 0.15 and not (self.is_plain and is_test):
            terms = [self._term([2]), *terms[1 : 1 if self.is_plain else None]]
        right = Term(self._number(), ()) if rng.random() < 0.7 else self._term([1])
        return Sum(tuple(terms), relation, right._replace(condition=""))

    def _demand(self):
        rng = self.rng
        if self.is_dl or rng.random() < 0.65:
            return self._comparison()
        if rng.random() < 0.3:
            return self._domain(rng.choice(self.variables))
        has_lengths = rng.random() < 0.4
        stretches = [
            (self._term([1]), rng.randint(0, 2), rng.randint(0, 2))
            for _ in range(rng.randint(2, 4))
        ]
        if self.is_plain and has_lengths:
            names = rng.sample(self.variables, 2)
            stretches = [(Term(1, (name,)), 0, rng.randint(0, 2)) for name in names]
        return Disjoint(tuple(stretches), has_lengths)

    def _rule(self):
        rng = self.rng
        kind = rng.choice(["demand", "demand", "demand", "atom", "none"])
        literals = tuple(self._literal() for _ in range(rng.choice([0, 1, 1, 2])))
        tests = ()
        if self.tests_left and (kind != "demand" or rng.random() < 0.15):
            self.tests_left -= 1
            tests = ((self._comparison(True), rng.random() < 0.7),)
        if kind == "demand":
            return Rule(self._demand(), literals, tests)
        literals = literals if tests else (*literals, self._literal())
        if kind == "atom":
            self.atoms.append(f"d{len(self.atoms)}")
        return Rule(self.atoms[-1] if kind == "atom" else "", literals, tests)

    def add_costs(self):
        rng = self.rng
        for _ in range(rng.choice([0, 0, 1, 3])):
            self.weak.append((rng.randint(0, 2), rng.randint(-3, 3), self._literal()))
        if self.is_dl or rng.random() < 0.2:
            self.minimised = rng.choice(self.variables)
            floor = Difference(self.minimised, "0", ">=", -9 * self.spread)
            self.rules.append(Rule(floor, ()))
        for _ in range(0 if self.is_dl else rng.randint(1, 3)):
            self.costs.append((rng.choice([0, 0, 1]), self._term()))

    def text(self, first=0, end=None):
        """Of some of the rules. The first part has the guesses, and the last one the costs."""
        lines = [*map(str, self.rules[first:end])]
        if not first:
            lines += [f"{elements(self.guessed)}.", *(f"{each}." for each in self.domains.values())]
        if end is None:
            for number, (priority, weight, literal) in enumerate(self.weak):
                lines.append(f":~ {literal}. [{weight}@{priority},{number}] :~ . [0@{priority}]")
            if self.costs:
                terms = [term._replace(suffix=f" @ {priority}") for priority, term in self.costs]
                lines.append(f"&minimize {elements(terms)}.")
        return "\n".join(lines) + "\n"

    def results(self, end=None):
        """All answers of the rules before `end`."""
        rules, found = self.rules[:end], []
        for truths in product([False, True], repeat=len(self.guessed)):
            guess = {atom for atom, truth in zip(self.guessed, truths, strict=True) if truth}
            find = self._dl_answers if self.is_dl else self._answers
            for atoms, values in find(rules, guess):
                costs = self._costs(atoms, values) if end is None else ()
                found.append(Result(frozenset(atoms), tuple(sorted(values.items())), costs))
        return found

    def _costs(self, atoms, values):
        paid = [(priority, weight * holds(lit, atoms)) for priority, weight, lit in self.weak]
        paid += [(priority, term.value(atoms, values)) for priority, term in self.costs]
        paid += [(9, values[self.minimised])] if self.minimised else []
        priorities = sorted({priority for priority, _ in paid}, reverse=True)
        return tuple(sum(cost for p, cost in paid if p == priority) for priority in priorities)

    def _answers(self, rules, guess):
        domains = [
            sorted({value for first, last in domain.ranges for value in range(first, last + 1)})
            for domain in self.domains.values()
        ]
        for row in product(*domains):
            values, atoms = dict(zip(self.domains, row, strict=True)), set(guess)
            for head, literals, tests in rules:
                if all(holds(lit, atoms) for lit in literals) and all(
                    test.is_met(atoms, values) == truth for test, truth in tests
                ):
                    if head and isinstance(head, str):
                        atoms.add(head)
                    elif not (head and head.is_met(atoms, values)):
                        break
            else:
                yield atoms, values

    def _dl_answers(self, rules, guess):
        tests = [test for rule in rules for test, _ in rule.tests]
        for truths in product([False, True], repeat=len(tests)):
            atoms, ways, outcomes = set(guess), [], iter(truths)
            for head, literals, tested in rules:
                applies = all(holds(lit, atoms) for lit in literals)
                for test, wanted in tested:
                    truth = next(outcomes)
                    ways.append(test.ways(truth))
                    applies &= truth == wanted
                if applies and head and isinstance(head, str):
                    atoms.add(head)
                elif applies:
                    ways.append(head.ways(True) if head else [])
            for choice in product(*ways):
                edges = [edge for way in choice for edge in way]
                if (values := self._least_values(rules, edges)) is not None:
                    yield atoms, values

    def _least_values(self, rules, edges):
        parts = {name: {name} for name in self.variables}
        for rule in rules:
            for each in [rule.head, *(test for test, _ in rule.tests)]:
                if isinstance(each, Difference) and "0" not in each[:2]:
                    merged = parts[each.left] | parts[each.right]
                    parts.update(dict.fromkeys(merged, merged))

        def node(name, other):
            return name if name != "0" else f"0{min(parts[other])}"

        edges = [(node(u, v), node(v, u), k) for u, v, k in edges]
        if self.minimised and rules == self.rules:
            zero = node("0", self.minimised)
            if (lowest := longest_paths(edges, {zero: 0})) is None:
                return None
            edges.append((self.minimised, zero, lowest[self.minimised]))
        values = longest_paths(edges, {name: 0 for edge in edges for name in edge[:2]})
        if values is None:
            return None
        names = values.keys() & set(self.variables)
        return {name: values[name] - values.get(node("0", name), 0) for name in names}


def longest_paths(edges, values):
    """None if there is a cycle."""
    for _ in range(2 * len(NAMES) + 2):
        before = dict(values)
        for u, v, k in edges:
            if u in values:
                values[v] = max(values.get(v, values[u] - k), values[u] - k)
        if values == before:
            return values
    return None
