"""Random programs with variables, in which most rules are marked `%@lazy`.

A predicate is derived from those before it in `DERIVED`, with any terms in its head, or from any
at all, with its head's variables held to facts. So every program grounds finitely.
"""

from hwasp.text.lexing import LAZY_MARK

NUMBERS = ["0", "1", "2", "3", "-1", "4", "n"]
ODD_VALUES = [
    *["a", "b", "-a", '"s"', '"T"', "()", "#inf", "#sup", "2147483647", "-2147483647"],
    *["f(1)", "f(2)", "f(a)", "-f(1)", "g(1)", "f(1,2)", "(1,2)", "(2,1)", "(1,)", "f(f(1))"],
    "m",
]
FACTS = [("d", 1), ("e", 2)]
GUESSED = [("p", 1), ("q", 2), ("-p", 1), ("r", 0)]
DERIVED = [("h", 1), ("g", 2), ("k", 0), ("-h", 1), ("h", 2)]
RELATIONS = ["=", "!=", "!=", "<", "<", "<=", ">", ">="]
OPERATORS = [*"++--*/\\&?^", "**"]
LINEAR = ["{}+1", "{}-1", "1+{}", "3-{}", "-{}", "{}+n"]
SCALED = ["2*{}", "{}*2+1", "-2*{}"]
EXTRAS = [
    "#show h/1. #show p/1.",
    "#show. #show t(X) : h(X).",
    "#show g/2. #show -h/1. #show k/0. #show q/2.",
    "#project h/1.",
    "#project p(X) : d(X).",
    ":~ h(X). [1,X]",
    ":~ not k. [2@1] :~ p(X). [1,X]",
    "#maximize { 1,X,Y : g(X,Y); 1,X : p(X) }.",
    "#heuristic h(X) : #true, d(X). [1,true]",
    "#external q(1,1). [free]",
    "#external u(1). [true] :- u(X), not p(X), r.",
    "#defined h/2.",
    ":- not k.",
    ":- d(X), not h(X), not p(X).",
    ":- #count { X : h(X) } > 1.",
    ":- #count { X,Y : g(X,Y) } < 1.",
    "k :- #count { X : h(X) } >= 2.",
    "k :- h(X) : d(X).",
    "h(X) :- g(X,Y), h(Y), d(X).",
    "h(X) :- k, d(X).",
    "h(1).",
    "{ h(X) : d(X) } 1 :- r.",
    "h(X) | -h(X) :- p(X), d(X).",
    "p(X) :- d(X), not h(X).",
    "{ r : h(X) }.",
    "#edge (X,Y) : g(X,Y).",
    "c(0). c(X+1) :- c(X), X < 4, not h(X).",
    "#program other. h(7). #program base.",
]


class Drawing:
    def __init__(self, rng, values, oddness):
        """`oddness` is how often something rare is drawn."""
        self.rng = rng
        self.values = values
        self.oddness = oddness

    def is_odd(self, factor=1.0):
        return self.rng.random() < factor * self.oddness

    def value(self):
        return self.rng.choice(self.values)

    def ground_atom(self, predicate):
        return spell(predicate, [self.value() for _ in range(predicate[1])])

    def pattern(self, bound):
        """An argument of a positive atom, which binds its variable."""
        rng = self.rng
        if self.is_odd(0.7):
            return rng.choice(["_", "_", self.value()])
        if bound and self.is_odd(0.4):
            return self.term(bound)
        if self.is_odd(0.4):
            shape = rng.choice(["f({})", "f({})", "({},{})", "-f({})", "f({},{})"])
            return shape.format(*(self.pattern(bound) for _ in range(shape.count("{"))))
        name = rng.choice("XXYYZ")
        bound.append(name)
        if self.is_odd(0.6):
            # Where such a product overflows, what gringo makes of it depends on its order of joins.
            may_scale = not any(len(value) > 9 for value in self.values)
            return rng.choice(LINEAR + SCALED * may_scale).format(name)
        return name

    def term(self, bound, depth=0):
        rng = self.rng
        if not bound or rng.random() < 0.12:
            return self.value()
        if depth > 1 or not self.is_odd(1.5):
            return rng.choice(bound)
        left, right = self.term(bound, depth + 1), self.term(bound, depth + 1)
        shape = rng.choice(
            [f"({{}}){rng.choice(OPERATORS)}({{}})"] * 4
            + ["({})+1", "({})-1", "-({})", "|{}|", "~({})", "f({})", "({},{})", "({};{})"]
            + ["(1..2)", "(0..({})\\3)", "n()"]
        )
        return shape.format(left, right)

    def body(self, predicates):
        rng, bound, literals = self.rng, [], []
        for place in range(rng.choice([0, *[1, 1, 2, 2, 2, 3] * 3])):
            # A rule over facts alone would be grounded.
            predicate = rng.choice(predicates if place or self.is_odd() else GUESSED[:2])
            literals.append(spell(predicate, [self.pattern(bound) for _ in range(predicate[1])]))
        if self.is_odd():
            unpacked = f"{self.term(bound)} = {rng.choice(['f(W)', '(W,_)', 'W+1', '-W'])}"
            literals.append(rng.choice([f"W = {self.term(bound)}", "W = 0..2", unpacked]))
            bound.append("W")
        for _ in range(rng.choice([0, 0, 1, 1, 2]) or not literals):
            is_double = self.is_odd(0.3)
            predicate = rng.choice(predicates if is_double else FACTS + 2 * GUESSED + DERIVED)
            arguments = [
                rng.choice(["_", "_", "f(_)"]) if self.is_odd(0.7) else self.term(bound)
                for _ in range(predicate[1])
            ]
            # gringo does not project in an atom with classical negation.
            if not (predicate[0].startswith("-") and "_" in "".join(arguments)):
                literals.append("not " * (1 + is_double) + spell(predicate, arguments))
        literals += [self.comparison(bound) for _ in range(rng.choice([0, 0, 1, 1, 2]))]
        rng.shuffle(literals)
        return literals or ["r"], bound

    def comparison(self, bound):
        rng = self.rng
        sides = [self.term(bound) for _ in range(4)]
        if self.is_odd(0.5):
            sides = [f"({sides[0]},{sides[1]})", f"({sides[2]},{sides[3]})"]
        elif sides[0] == sides[1]:
            sides[1] = self.value()
        text = f"{sides[0]} {rng.choice(RELATIONS)} {sides[1]}"
        if self.is_odd(0.2):
            return rng.choice([f"{text} {rng.choice(RELATIONS)} {sides[-1]}", "#true", "not #true"])
        return "not " * self.is_odd(0.5) + text

    def rule(self):
        rng = self.rng
        level = rng.randrange(len(DERIVED) + 3)
        is_recursive = level < len(DERIVED) and self.is_odd(0.7)
        known = FACTS + 2 * GUESSED + GUESSED[:2] + 2 * DERIVED[: None if is_recursive else level]
        literals, bound = self.body(known)
        head = ""
        if level < len(DERIVED):
            arguments = [self.term(bound) for _ in range(DERIVED[level][1])]
            if is_recursive:
                arguments = [rng.choice(bound) if bound else "1" for _ in arguments]
                literals += [f"d({name})" for name in arguments]
            head = spell(DERIVED[level], arguments)
        return f"{LAZY_MARK}\n" * (rng.random() < 0.85) + f"{head} :- {', '.join(literals)}."


def spell(predicate, arguments):
    return f"{predicate[0]}({','.join(arguments)})" if arguments else predicate[0]


def lazy_program(rng):
    """A few atoms are guessed, so that most of the time goes on the forms that a rule can take."""
    oddness = rng.choice([0.03, 0.1, 0.2, 0.3])
    values = rng.sample(NUMBERS, rng.choice([2, 2, 3])) + rng.sample(ODD_VALUES, int(oddness * 10))
    drawing = Drawing(rng, values, oddness)
    facts = [
        drawing.ground_atom(rng.choice(FACTS * 3 + GUESSED[:1])) for _ in range(rng.randint(2, 6))
    ]
    predicates = [*GUESSED[:2], *rng.choices(GUESSED[:2] + GUESSED, k=rng.randint(1, 3))]
    return [
        "#const n = 2. #const m = -f(n-1).",
        " ".join(f"{fact}." for fact in facts),
        f"{{ {'; '.join(map(drawing.ground_atom, predicates))} }}.",
        *(drawing.rule() for _ in range(rng.choice([1, 1, 1, 2, 2, 3]))),
        *rng.sample(EXTRAS, rng.choice([0, 1, 1, 2])),
    ]


def lazy_puzzle(rng):
    """A search with conflicts, in which heads are demanded and so need their reasons."""
    size = rng.choice([3, 4, 4, 5])
    drawing = Drawing(rng, [str(number) for number in range(1, size + 1)], 0.03)
    edges = {drawing.ground_atom(("e", 2)) for _ in range(rng.randint(size, size * size))}

    def test():
        return rng.choice(["X != Z", "X < Z", "e(X,Z)", "not e(Z,X)", "X+Y != Z", "|X-Z| = 1"])

    rules = [
        f"g(X,Z) :- q(X,Y), q(Y,Z), {test()}.",
        f"g(X,Z) :- q(X,Y), q(Z,W), Y {rng.choice(RELATIONS)} W, {test()}.",
        f"h(X) :- q(X,Y), {rng.choice(['g', 'e', 'q'])}(Y,Z), not q(Z,{rng.choice('XY')}).",
        f"h(Y) :- g(X,Z), q(Z,Y), {test()}.",
        f"k :- h(X), q(X,Y), h(Z), {test()}.",
        f":- q(X,Y), q(Z,W), X < Z, {rng.choice(['Y = W', 'X+Y = Z+W', 'Y-X = W-Z', 'e(Y,W)'])}.",
        f":- q(X,Y), g(Y,Z), not h(Z), {test()}.",
        ":- d(X), not g(X,_), not h(X).",
    ]
    demands = [":- d(X), not h(X), X > 2.", ":- not k.", ":- #count { X,Y : g(X,Y) } != 3."]
    return [
        "#const n = 2.",
        f"d(1..{size}). " + " ".join(f"{edge}." for edge in sorted(edges)),
        "{ q(X,Y) : d(Y) } = 1 :- d(X).",
        *(f"{LAZY_MARK}\n{rule}" for rule in [*rules[:3:2], *rng.sample(rules, 3)]),
        *rng.sample(demands, rng.randint(1, 2)),
        *rng.sample(EXTRAS[:9], rng.choice([0, 1])),
    ]
