"""Programs with interchangeable things, and others in which one statement tells them apart."""

from itertools import permutations, product

from support.fuzzing.call_sequences import STYLES, Assign, Ground, Solve
from support.fuzzing.statements import Assume, Edge, Minimize, Rule, Show, WeightRule


def unsteered(options):
    """Symmetry is not broken where the user steers."""
    mode = "auto" if options.enum_mode == "domRec" else options.enum_mode
    return options._replace(enum_mode=mode, dom_mod=None, sign_def="asp", rand_freq=0)


def symmetric_ground(rng):
    """Random statements over a grid of atoms, with their images under each order of the columns."""
    rows, columns = rng.choice([(1, 4), (2, 2), (2, 3), (2, 4), (3, 2), (3, 3), (4, 2), (4, 3)])
    cells, size = rows * columns, rows * columns + rng.randint(0, 2)
    row_orders = list(permutations(range(rows)))[: rng.choice([1, 1, 2])]
    group = list(product(row_orders, permutations(range(columns))))

    def atoms(*counts):
        return [rng.randint(1, size) for _ in range(rng.choice(counts))]

    def literals(*counts):
        return [rng.choice([atom, atom, -atom]) for atom in atoms(*counts)]

    def draw():
        """A statement, as a function of what becomes of literals and of nodes."""
        head, body, few = atoms(0, 0, 0, 1, 1, 1, 2), literals(1, 2, 2, 3), literals(1)
        weights, number = [rng.randint(1, 3) for _ in body], rng.randint(1, 4)
        tail, other, sign = rng.randint(0, columns), rng.randint(0, columns), rng.choice([1, -1])

        def rule(move, _):
            return Rule(tuple(sorted(map(move, head))), tuple(sorted(map(move, body))))

        def weight_rule(move, _):
            terms = tuple(sorted(zip(map(move, body), weights, strict=True)))
            return WeightRule(tuple(map(move, head[:1])), number, terms)

        def cost(move, _):
            return Minimize(sign * number // 4, ((move(few[0]), sign * weights[0]),))

        def edge(move, nodes):
            return Edge(nodes[tail], nodes[other], (move(few[0]),))

        def assumption(move, _):
            return Assume((move(few[0]),))

        return rng.choices([rule, weight_rule, cost, edge, assumption], [10, 4, 7, 2, 0.3])[0]

    def images(statement):
        for row_order, order in group:

            def move(lit, row_order=row_order, order=order):
                row, column = divmod(abs(lit) - 1, columns)
                atom = row_order[row] * columns + order[column] + 1 if row < rows else abs(lit)
                return atom if lit > 0 else -atom

            yield statement(move, (*order, columns))

    statements = [Rule((atom,), (), choice=True) for atom in range(cells + 1, size + 1)]
    for start in range(1, cells + 1, columns):
        row = tuple(range(start, start + columns))
        statements.append(Rule(row, (), choice=rng.random() < 0.8))
        if rng.random() < 0.6:
            statements.append(Rule((), tuple(-atom for atom in row)))
        if rng.random() < 0.6 or cells > 8:
            statements.append(WeightRule((), 2, tuple((atom, 1) for atom in row)))
    for _ in range(rng.randint(1, 6)):
        statements += dict.fromkeys(images(draw()))
    if rng.random() < 0.5:
        odd = list(dict.fromkeys(images(draw())))
        statements += rng.sample(odd, rng.choice([1, len(odd) - 1]))
    statements += [Show(f"a({atom})", (atom,)) for atom in range(1, size + 1) if rng.random() < 0.9]
    rng.shuffle(statements)
    return statements


GUESSES = [
    "1 { in(I,B) : box(B) } 1 :- item(I).",
    "{ in(I,B) : box(B) } 1 :- item(I). :- not in(1,_).",
    "in(I,B) : box(B) :- item(I).",
    "in(I,B) :- item(I), box(B), not out(I,B). out(I,B) :- in(I,C), box(B), B != C.",
]
RULES = [
    ":- in(I,B), in(J,B), I < J.",
    ":- in(1,B), in(2,B).",
    "\n%@lazy\n:- in(I,B), in(I+1,B).",
    "\n%@lazy\nshared(B) :- in(I,B), in(J,B), I < J. :- not shared(_).",
    ":- box(B), #sum { I : in(I,B) } > 3.",
    ":- box(B), not used(B).",
    "#edge (A,B) : in(I,A), in(I+1,B).",
    "near(A,B) :- in(I,A), in(I+1,B). near(A,C) :- near(A,B), near(B,C). :- near(A,A).",
    "\n%@lazy\nload(B,L) :- box(B), L = #sum { I : in(I,B) }. :- load(B,L), L > 3.",
    "\n%@lazy\nmass(B,L) :- box(B), L = #sum { I : in(I,B) }. :~ mass(B,L), L > 2. [L,B]",
    ":~ used(B). [1,B]",
    ":~ used(B). [-1@1,B]",
    ":~ in(I,B), in(J,B), I < J. [I,I,J]",
]
# Each is about one box, which the order may have wanted to be used or to be left empty.
ODD_RULES = [
    ":- not in({item},{box}).",
    ":- in({item},{box}).",
    "\n%@lazy\n:- in(I,B), used(B), I = {item}, B != {box}.",
    "\n%@lazy\nodd(B) :- in({item},B), used(B), B = {box}. :- not odd(_).",
    "#edge (0,0) : in({item},B), B != {box}.",
    "#edge ({box},0). #edge (0,B) : in({item},B).",
    "\n%@lazy\nsize(B,L) :- box(B), L = #count {{ I : in(I,B) }}. :~ size({box},L). [-L,odd]",
    ":~ in({item},{box}). [-1,odd]",
    ":~ in({item},B), B != {box}. [1@2,B] :~ in({item},{box}). [1@-1]",
    ":- #sum {{ 2,B : in({item},B), B = {box}; 1,B : in({item},B), B != {box} }} < 2.",
]


class Boxes:
    def __init__(self, rng):
        self.rng = rng
        self.items, count = rng.choice([(2, 2), (2, 4), (3, 2), (3, 3), (3, 4), (4, 3)])
        self.boxes = [rng.choice(["{}", "{}", "b(f({}),x)"]).format(n + 1) for n in range(count)]

    def opening(self):
        facts = f"item(1..{self.items}). box({'; '.join(self.boxes)})."
        shown = self.rng.choice(["#show in/2.", "#show in/2. #show used/1.", "#show used/1."])
        return [facts, self.rng.choice(GUESSES), "used(B) :- in(_,B).", shown]

    def odd(self, templates):
        item, box = self.rng.randint(1, self.items), self.rng.choice(self.boxes)
        return self.rng.choice(templates).format(item=item, box=box)


def symmetric_source(rng):
    boxes = Boxes(rng)
    odd = [boxes.odd(ODD_RULES) for _ in range(rng.choice([0, 1, 1, 2]))]
    return [*boxes.opening(), *rng.sample(RULES, rng.randint(1, 3)), *odd]


def symmetric_calls(rng, draw_options):
    """Assumptions, externals and later steps tell the boxes apart."""
    boxes = Boxes(rng)
    switches = "#external shut(B) : box(B). :- shut(B), in(1,B)."
    lines = [*boxes.opening(), switches, *rng.sample(RULES, rng.randint(1, 3))]
    calls = [Ground((*lines, "part(0)."))]
    for _ in range(rng.randint(1, 4)):
        if rng.random() < 0.3:
            calls.append(Assign(boxes.odd(["shut({box})"]), rng.choice([True, False, None])))
        if rng.random() < 0.2 and len(calls) > 1:
            step = boxes.odd([ODD_RULES[0], ODD_RULES[1], ODD_RULES[4]])
            calls.append(Ground((step, f"part({len(calls)}).")))
        atoms = [boxes.odd(["in({item},{box})", "used({box})"]) for _ in range(rng.randint(0, 2))]
        assumptions = tuple((atom, rng.random() < 0.5) for atom in atoms)
        options = unsteered(draw_options(rng))._replace(project=rng.choice(["no", "show"]))
        calls.append(Solve(assumptions, [options], rng.choice(STYLES)))
    return calls
