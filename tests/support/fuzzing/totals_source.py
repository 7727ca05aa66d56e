"""Random programs with totals, small enough for gringo to list every value."""

import re
from typing import NamedTuple

RELATIONS = ["<", "<=", ">", ">=", "=", "!="]
FUNCTIONS = ["#sum"] * 4 + ["#sum+", "#count", "#count", "#min", "#max", "#max"]


class Total(NamedTuple):
    name: str
    is_grouped: bool  # its first argument is a group
    depth: int  # gringo's work grows steeply with it

    def atom(self, value, group="G"):
        return f"{self.name}({group},{value})" if self.is_grouped else f"{self.name}({value})"


class Writer:
    def __init__(self, rng):
        self.rng = rng
        self.scale = rng.choice([2, 3, 9, 25, 40])
        self.totals = []
        self.derived = []  # atoms that depend on totals, with the group G
        self.lines = []

    def pick(self, *options):
        chosen = self.rng.choice(options)
        return chosen() if callable(chosen) else chosen

    def chance(self, probability):
        return self.rng.random() < probability

    def number(self):
        return self.rng.randint(-self.scale // 3, self.scale)

    def limit(self):
        if self.chance(0.06):
            return self.pick("#inf", "#sup", "a", '"s"', "f(1)", "k", "1..2", "(0;3)")
        return self.pick(0, self.number, self.number, lambda: self.number() + self.number())

    def relation(self):
        return self.rng.choice(RELATIONS)

    def sign(self):
        return self.pick("", "", "", "", "not ", "not not ")

    def total(self, deepest=2):
        return self.rng.choice([each for each in self.totals if each.depth <= deepest])

    def term(self, x, y=None):
        """Of one or two variables."""
        small = self.pick(2, 3, -2, 1, 7, 0)
        if y and self.chance(0.85):
            both = [f"{x}+{y}", f"{x}-{y}", f"|{x}-{y}|", f"2*{x}-{y}", f"{x}-{y}", f"{x}*{y}"]
            return self.pick(*both, f"{x}/{y}", f"{x}\\{y}", f"({x}+{y})/2")
        linear = [f"{x}+{self.number()}", f"{self.number()}-{x}", f"{small}*{x}", f"-{x}"]
        others = [f"|{x}-{self.number()}|", f"{x}/{small}", f"{x}\\{small}", f"{x}*{x}"]
        rare = [f"({x}-3)**2", f"~{x}", f"{x}&5", f"{self.number()}/{x}", f"{x}+(0..1)", f"{x}?2"]
        return self.pick(*[x] * 8, *linear * 2, *others, lambda: self.pick(*rare))

    def comparison(self, x, y=None):
        if y and self.chance(0.5):
            return self.pick(
                f"{self.sign()}{x} {self.relation()} {y}",
                f"{self.sign()}({x},1) {self.relation()} ({y},{self.pick(0, 1, 2)})",
            )
        if self.chance(0.08):
            end = self.pick(self.number, self.number, "a", y or 9)
            return f"{self.sign()}{self.term(x)} = {self.number()}..{end}"
        if self.chance(0.15):
            first, second = self.relation(), self.relation()
            return f"{self.sign()}{self.limit()} {first} {x} {second} {y or self.limit()}"
        return f"{self.sign()}{self.term(x, y)} {self.relation()} {self.limit()}"

    def guess(self):
        rng = self.rng
        weights = [f"w({item},{self.number()})." for item in range(1, rng.randint(2, 4) + 1)]
        self.lines += ["#const k = 3. g(1..2).", " ".join(weights), "{ x }."]
        self.lines.append(f"cap(1,{self.number()}). cap(2,{self.number()}). cap(2,0).")
        self.lines.append(
            self.pick(
                "{ in(I,G) : g(G) } = 1 :- w(I,_).",
                "{ in(I,G) : g(G) } 1 :- w(I,_), I < 4.",
                "{ in(I,1) } :- w(I,_).",
                "{ in(I,1) } :- w(I,_), I > 1. in(1,2). in(1,1).",
                "in(I,1) ; in(I,2) :- w(I,_).",
                "in(I,1) :- w(I,_), not in(I,2). in(I,2) :- w(I,_), not in(I,1).",
            )
        )

    def plain_element(self, group):
        weight = self.pick("W", "W", "W", "W", "-W", "1", "2*W", "I")
        rest = self.pick(",I", ",I", ",I", "", ",I\\2", ",a")
        common = f"{weight}{rest} : {self.pick('', '', '', 'not ')}in(I,{group}), w(I,W)"
        odd = self.pick("#sup : x", "#inf : x", "a : x", f"{self.number()},1", " : x")
        return self.pick(*[common] * 8, f"{self.number()},1 : x", odd)

    def upper_element(self):
        total = self.total(0)
        weight, rest = self.term("V"), self.pick(",H", ",H", "", ",V", ",1", ",f(V)")
        rest = rest if total.is_grouped else rest.replace("H", "0")
        weight = weight if "*V" not in weight[1:] and "**" not in weight else "V"
        condition = self.pick("", "", "", ", x", lambda: f", {self.comparison('V')}")
        element = (
            f"{self.pick(weight, weight, weight, '1')}{rest} : {total.atom('V', 'H')}{condition}"
        )
        return element.replace("V", "E")

    def aggregate(self, group, is_upper):
        if self.chance(0.1):
            if is_upper:
                return f"{{ {self.total(0).atom('_', '_')} }}"
            return self.pick(f"{{ in(_,{group}) }}", f"{{ not in(I,{group}) : w(I,_); x }}")
        elements = [self.upper_element() if is_upper else self.plain_element(group)]
        if self.chance(0.3):
            elements.append(self.plain_element(group))
        elif self.derived and self.chance(0.2):
            elements.append(f"3,H : {self.rng.choice(self.derived).replace('G', 'H')}, g(H)")
        return f"{self.rng.choice(FUNCTIONS)} {{ {'; '.join(elements)} }}"

    def assignment(self, name, group, is_upper=False):
        aggregate = self.aggregate(group, is_upper)
        return self.pick(
            *[f"{name} = {aggregate}"] * 6,
            f"{aggregate} = {name}",
            f"{name} = {aggregate} {self.relation()} {self.limit()}",
        )

    def condition(self):
        derived = self.rng.choice(self.derived or ["x"])
        return self.pick("", "", "", "", ", x", ", not x", ", in(1,G)", f", {self.sign()}{derived}")

    def add_total(self):
        total = Total(f"t{len(self.totals)}", self.chance(0.7), 0)
        domain = "g(G)" if total.is_grouped else "G = 1"
        kind = self.pick("source", "upper", "upper", "term", "term") if self.totals else "source"
        if self.totals and self.chance(0.12):
            total = total._replace(is_grouped=True, depth=2)
            first, step = (
                self.total(0).atom("U"),
                self.pick("V+U", "V+U", "U-V", "V", "f(V)", "V-1"),
            )
            test = f", {self.comparison('V')}" * self.chance(0.4) + self.condition()
            self.lines += (
                self.pick(
                    f"{total.atom(self.number(), 0)}.", f"{total.atom('U', 0)} :- {first}, G = 1."
                ),
                f"{total.atom(step)} :- g(G), {total.atom('V', 'G-1')}, {first}{test}.",
                self.pick(
                    *[""] * 4,
                    f"{total.atom('V', 1)} :- {total.atom('V', 2)}, x." * (step == "V"),
                    f"{total.atom('V-1')} :- {total.atom('V')}, 0 < V, V < 4." * self.chance(0.05),
                    f"{total.atom(1)} :- g(G), not {total.atom(2)}.",
                ),
            )
        elif kind == "term":
            first, second = self.total(1), self.total(0)
            total = total._replace(depth=first.depth + 1)
            body, other = first.atom("V"), None
            if first.depth == 0 and self.chance(0.5):
                body, other = f"{body}, {second.atom('U', self.pick('G', '1', '_'))}", "U"
            elif first.depth == 0:
                total = total._replace(depth=self.pick(0, 1))
            term = self.term("V", other) if total.depth else self.pick("V", "V-2", "3-V", "V/2")
            test = self.comparison("V", other) if self.chance(0.5) else None
            rule = f"{domain}, {body}{self.condition()}"
            if test:
                rule = f"{rule}, {test}"
            self.lines.append(
                self.pick(
                    f"{total.atom(term)} :- {rule}.", f"{total.atom('Z')} :- Z = {term}, {rule}."
                )
            )
            if test and self.chance(0.5):
                opposite = test.removeprefix("not ") if test[:4] == "not " else f"not {test}"
                value = self.pick("0", "V", "V+1")
                self.lines.append(f"{total.atom(value)} :- {domain}, {body}, {opposite}.")
        else:
            total = total._replace(depth=2 * (kind == "upper"))
            body = f"{domain}, {self.assignment('V', 'G', kind == 'upper')}{self.condition()}"
            test = f", {self.comparison('V')}" * self.chance(0.2)
            value = self.pick("V", "V", "V", "V", "V+1", "2*V")
            self.lines += "%@lazy", f"{total.atom(value)} :- {body}{test}."
        if self.chance(0.12):
            value = self.pick(self.number, self.number, 0, "a")
            self.lines.append(f"{total.atom(value, 1)}{self.pick('', ' :- x')}.")
        self.totals.append(total)

    def body(self):
        """It binds G, and V to some value. Also returns whether it assigns an aggregate."""
        total, other = self.total(), self.total(0)
        atom, second = total.atom("V"), other.atom("U", "H")
        if self.chance(0.12):
            more = f", {self.assignment(self.pick('U', 'U', 'V'), '2')}" * self.chance(0.4)
            test = self.comparison("V", "U" if "U =" in more or "= U" in more else None)
            return f"g(G), {self.assignment('V', 'G')}{more}, {test}", True
        count = f"{self.rng.choice(FUNCTIONS)} {{ {self.plain_element('G')} }}"
        upper = f"{self.sign()}{self.aggregate('G', True)}"
        matched = other.atom(self.pick("V", "V+1", "_", self.number(), 0), self.pick("G", "_", 2))
        required = self.pick("x", "in(1,G)", "#false", "not cap(G,U)")
        test = self.pick(
            *[lambda: self.comparison("V")] * 5,
            *[lambda: f"{second}, {self.comparison('V', 'U')}"] * 3,
            f"cap(G,C), {self.comparison('V', 'C')}",
            f"{self.sign()}cap(G,{self.pick('V', 'V+1', '-V')})",
            f"{self.sign()}cap(_,V)",
            f"{self.sign()}{matched}",
            f"V = {self.limit()}",
            f"{self.sign()}{count} {self.relation()} {self.term('V')}",
            f"{self.sign()}V {self.relation()} {count} {self.relation()} {self.limit()}",
            f"{upper} {self.relation()} {self.pick('V', self.limit())}",
            f"{self.comparison('U', 'V')} : {second}",
            f"{required} : {second}, {self.comparison('U')}",
            f"#count {{ I : w(I,W), {self.comparison('V', 'W')} }} {self.relation()} 1",
            self.pick("N = 1..V, N < 3", "0 < N < V, N < 3", "x", "x", "x"),
            "x",
        )
        return f"g(G), {atom}{self.condition()}, {test}", False

    def add_use(self):
        body, assigns = self.body()
        name, total = f"d{len(self.derived)}", self.total()
        weight = self.pick(self.term("V"), self.term("V"), "V", "1")
        rest = self.pick("", ",G", ",G", ",V", ",G,a")
        priority = self.pick("", "", "@1", "@G")
        kind = self.pick("constraint", "atom", "atom", "choice", "cost", "cost", "show", "other")
        if not assigns and self.chance(0.08):
            gap = self.pick("V-U", "|V-U|", "U-V", "V-2*U")
            self.lines.append(
                f":- {total.atom('V')}, {total.atom('U', 'H')}, {gap} > {abs(self.number())}."
            )
        if assigns:
            self.lines.append("%@lazy")
            kind = "atom" if kind == "other" else kind
        elif self.chance(0.1):
            self.lines.append("%@lazy")
        if kind == "constraint":
            self.lines.append(f":- {self.pick('', 'x, ', 'in(2,G), ')}{body}.")
        elif kind in ("atom", "choice"):
            heads = [f"{{ {name}(G) }}", f"{name}(G); e(G)"] if kind == "choice" else [f"{name}(G)"]
            if kind == "choice" and self.chance(0.5):
                heads = [
                    f"{{ {name}(G); e(G) }} {self.relation()} {weight}",
                    f"{weight} #sum {{ 5 : {name}(G); W,I : e(G) : w(I,W) }} {self.limit()}",
                ]
            self.lines.append(f"{self.pick(*heads)} :- {body}.")
            if self.chance(0.15):
                self.lines.append(
                    f"{name}(H) :- {name}(G), g(H), {total.atom('V')}, {self.comparison('V')}."
                )
            self.derived.append(f"{name}(G)")
        elif kind == "cost":
            element = f"{weight}{priority}{rest} : g(G), {total.atom('V')}"
            self.lines.append(
                self.pick(
                    *[f":~ {body}. %* . *% [{weight}{priority}{rest}]"] * (1 + 9 * assigns),
                    f"#minimize {{ {element} }}.",
                    f"#maximize {{ {element}, {self.comparison('V')}; W,I : in(I,1), w(I,W) }}.",
                )
            )
        elif kind == "show":
            term = self.pick("V", f"s({self.term('V')})", "s(G,f(V))", "(V,G)", "s(G)")
            self.lines.append(f"#show {term} : {body}.")
        else:
            derived = self.rng.choice(self.derived or ["in(1,G)"])
            plain = rest.replace("V", "1")
            self.lines.append(
                self.pick(
                    f":~ {self.sign()}{derived}, g(G). [{self.number()}{priority}{plain}]",
                    f"#minimize {{ W{self.pick('', ',I')} : in(I,1), w(I,W) }}.",
                    f"{{ y(G) : g(G), {total.atom('V')}, {self.comparison('V')} }} 1.",
                    f"#heuristic x : {body}. [1,true]",
                    f"#edge (G,3-G) : {body}.",
                    f"#show s({self.number()}) : x.",
                    self.pick(
                        f"{{ {total.atom(1, 1)} }}.",
                        f"in(1,1) :- {total.atom(self.number(), 1)}.",
                        f"{{ y(V) }} :- {total.atom('V', 1)}.",
                        f"#external y(1) : {derived}, g(G). [true]",
                        f"{total.atom(1, 1)}, y(1).",
                        f"-{total.atom(0, 1)}.",
                    ),
                )
            )


def totals_program(rng):
    writer = Writer(rng)
    writer.guess()
    writer.add_total()
    for _ in range(rng.randint(1, 5)):
        (writer.add_total if len(writer.totals) < 4 and rng.random() < 0.4 else writer.add_use)()
    if rng.random() < 0.5:
        shown = [f"#show {t.name}/{1 + t.is_grouped}." for t in writer.totals if rng.random() < 0.5]
        writer.lines.append(" ".join([writer.pick("#show in/2.", "#show."), *shown]))
    text = "\n".join(writer.lines) + "\n"
    # Totals may share a predicate, and differ in its first argument.
    return re.sub(r"\bt(\d)\(", r"t(k\1,", text) if writer.chance(0.2) else text
