"""Small programs in gringo's language, one statement a line."""

COMPARISONS = ["<", "<=", "=", "!=", "!=", ">=", ">=", ">"]
FUNCTIONS = ["#sum", "#sum", "#sum", "#sum+", "#count", "#min", "#max"]
MODIFIERS = ["level", "sign", "factor", "init", "true", "false"]
SIGNATURES = ["a/0", "b/0", "-a/0", "p/1", "q/1", "-p/1"]
COSTS = [[1], [1, 2, 3], [-2, -1, 0, 1, 3], [2_000_000_000, 1_999_999_999, -2_000_000_000]]


class SourceDraws:
    """`X` may stand in any atom; `rule` gives it its range."""

    def __init__(self, rng):
        self.rng = rng
        pool = [
            "a",
            "b",
            "c",
            "_e",
            "p(1)",
            "p(2)",
            "q(1)",
            "p(X)",
            "q(X)",
            "q(3-X)",
            "-a",
            "-p(X)",
        ]
        self.pool = rng.sample(pool, rng.randint(2, 7))
        self.signs = rng.choice([[""] * 6, [""] * 2]) + ["not "] * 2 + ["not not "]
        self.costs = rng.choice(COSTS)

    def atom(self):
        return self.rng.choice(self.pool)

    def literal(self):
        return self.rng.choice(self.signs) + self.atom()

    def some(self, draw, *sizes):
        return [draw() for _ in range(self.rng.choice(sizes))]

    def conditional(self, draw):
        return f"{draw()} : {self.literal()}" if self.rng.random() < 0.2 else draw()

    def element(self):
        condition = ", ".join(self.some(self.literal, 1, 1, 1, 2))
        return f"{self.rng.randint(-3, 4)},{self.rng.randrange(4)} : {condition}"

    def guarded(self, aggregate):
        lower = self.rng.choice(["", "", "", f"{self.rng.randint(-1, 2)} <= "])
        return f"{lower}{aggregate} {self.rng.choice(COMPARISONS)} {self.rng.randint(-1, 3)}"

    def aggregate(self):
        elements = "; ".join(self.some(self.element, 0, 1, 2, 2, 3, 3, 4, 5))
        sign = self.rng.choice(["", "", "", "", "not "])
        return sign + self.guarded(f"{self.rng.choice(FUNCTIONS)} {{ {elements} }}")

    def rule(self, head, body, neck=":-", tail=""):
        if "X" in "".join([head, *body, tail]):
            body = [*body, "X = 1..2"]
        return f"{head} {neck} {'; '.join(body) or '#true'}.{tail}".lstrip()

    def body(self, *sizes):
        return self.some(lambda: self.conditional(self.literal), *sizes)

    def normal_rule(self):
        return self.rule(self.atom(), self.body(0, *[1, 1, 2, 2, 3] * 3))

    def constraint(self):
        return self.rule("", self.rng.choice([self.body(2, 2, 3), [self.aggregate()]]))

    def aggregate_rule(self):
        return self.rule(self.atom(), [self.aggregate(), *self.body(0, 0, 1)])

    def choice_rule(self):
        head = f"{{ {'; '.join(self.some(lambda: self.conditional(self.atom), 1, 2, 3, 4))} }}"
        return self.rule(
            self.guarded(head) if self.rng.random() < 0.2 else head, self.body(0, 0, 1)
        )

    def free_choice(self):
        return self.rule(f"{{ {'; '.join(self.some(self.atom, 2, 3, 5))} }}", [])

    def head_aggregate_rule(self):
        elements = self.some(lambda: f"{self.rng.randint(-1, 3)} : {self.atom()}", 2, 3)
        return self.rule(self.guarded(f"#sum {{ {'; '.join(elements)} }}"), self.body(0, 1))

    def disjunction(self):
        draw = self.rng.choice([self.atom, self.atom, self.atom, self.literal])
        head = "; ".join(self.some(lambda: self.conditional(draw), 2, 2, 3))
        return self.rule(head, self.body(0, 0, 1, 2))

    def weak_constraint(self):
        cost = f"{self.rng.choice(self.costs)}@{self.rng.randint(-1, 1)},{self.rng.randrange(5)}"
        if self.rng.random() < 0.7:
            return self.rule("", self.body(0, 1, 1, 1, 2), ":~", f" [{cost}]")
        direction = self.rng.choice(["#minimize", "#maximize"])
        return f"{direction} {{ {cost},X : {self.literal()}, X = 1..2 }}."

    def directive(self, text, *sizes, tail=""):
        return self.rule(text, self.some(self.literal, *sizes), ":", tail)

    def external(self):
        value = self.rng.choice(["", " [true]", " [false]", " [free]", " [free]"])
        return self.directive(f"#external {self.atom()}", 0, tail=value)

    def edge(self):
        return self.directive(f"#edge ({self.rng.randrange(3)},{self.rng.randrange(3)})", 1, 1, 2)

    def projection(self):
        by_signature = f"#project {self.rng.choice(SIGNATURES)}."
        return self.rng.choice([by_signature, self.directive(f"#project {self.atom()}", 0, 1)])

    def heuristic(self):
        bias = f"{self.rng.randint(-2, 3)}@{self.rng.randrange(3)}"
        tail = f" [{bias},{self.rng.choice(MODIFIERS)}]"
        return self.directive(f"#heuristic {self.atom()}", 0, 0, 1, 2, tail=tail)

    def show(self):
        term = self.rng.choice(["t", "t(X)", "7", '"a b"', "(1,X)", self.atom()])
        by_signature = f"#show {self.rng.choice(SIGNATURES)}."
        by_term = self.directive(f"#show {term}", 0, 1, 1, 2)
        return self.rng.choice(["#show.", by_signature, by_signature, by_term, by_term])


def source_program(rng):
    draws = SourceDraws(rng)
    kinds = [
        (0.8, draws.normal_rule, 5),
        (0.6, draws.choice_rule, 2),
        (0.6, draws.free_choice, 1),
        (0.25, draws.constraint, 1),
        (0.55, draws.aggregate_rule, 3),
        (0.1, draws.head_aggregate_rule, 1),
        (0.35, draws.disjunction, 3),
        (0.45, draws.weak_constraint, 5),
        (0.15, draws.external, 2),
        (0.15, draws.edge, 4),
        (0.2, draws.projection, 2),
        (0.2, draws.heuristic, 4),
        (0.35, draws.show, 4),
    ]
    drawn = [(draw, most) for chance, draw, most in kinds if rng.random() < chance]
    return [draw() for draw, most in drawn for _ in range(rng.randint(1, most))]
