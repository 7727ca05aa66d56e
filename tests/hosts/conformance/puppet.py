"""Does what the facts of the program tell it. Each puppet beside it does the same.

Literals are given as a number X and a sign, and stand for x(X).

step(I,Rank,Kind,X,Value)  a part of the response to request I; later requests get no response
expect(I,X,Value)          at request I, give up unless x(X) is true, false or free
await(Event,X,Sign)        give up after this event; X is 0 if any literal will do
offer(I,X,Sign)            at request I, choose the best free one of these, with the default sign
                           if it is `f`; puppet.lp has no queries, and lacks this
implies(X,Y)               infer x(Y) from x(X)
forbid(X,Y)                reject answers with both x(X) and x(Y)
"""

from hwasp import AddClause, AnySign, Choice, Driver, Fallback, Infer, Unroll


class Puppet(Driver):
    needs = ("x/1",)

    def __init__(self, first: int = 1):
        self.request = first
        self.heard = False

    def on_atoms(self, atoms):
        self.x = {number: lit for (number,), lit in atoms["x/1"].items()}
        self.steps = sorted(atoms.get("step/5", ()))
        self.expected = list(atoms.get("expect/3", ()))
        self.offers = sorted(atoms.get("offer/3", ()))
        self.awaited = list(atoms.get("await/3", ()))
        self.implications = [(self.x[a], self.x[b]) for a, b in atoms.get("implies/2", ())]
        self.forbidden = [(self.x[a], self.x[b]) for a, b in atoms.get("forbid/2", ())]

    def get_atoms_to_be_frozen(self, atoms):
        return self.x.values()

    def get_watched_literals(self, atoms):
        return [cause for cause, _ in self.implications]

    def literal(self, number, sign):
        return -self.x[number] if sign == "n" else self.x[number]

    def hear(self, event, *literals):
        for name, number, sign in self.awaited:
            self.heard |= name == event and (number == 0 or self.literal(number, sign) in literals)

    def on_search(self, formula):
        self.hear("on_search")

    def on_restart(self):
        self.hear("on_restart")

    def on_answer(self, assignment):
        self.hear("on_answer")

    def on_inco_choice(self, lit):
        self.hear("on_inco_choice", lit)

    def on_conflict(self, lit):
        self.hear("on_conflict", lit)

    def on_lit_in_conflict(self, lit):
        self.hear("on_lit_in_conflict", lit)

    def on_unroll_lit(self, lit):
        self.hear("on_unroll_lit", lit)

    def on_learn_clause(self, clause):
        self.hear("on_learn_clause", *clause)

    def on_deletion(self, clause):
        self.hear("on_deletion", *clause)

    def on_unroll_watched(self, literals):
        self.hear("on_unroll_watched", *literals)

    def get_inferences(self, assignment, changes):
        return [Infer(effect, [cause]) for cause, effect in self.implications if cause in changes]

    def check_answer(self, assignment):
        return [
            AddClause([-a, -b]) for a, b in self.forbidden if assignment.count_true([a, b]) == 2
        ]

    def get_choice(self, assignment):
        request, self.request = self.request, self.request + 1
        for when, number, value in self.expected:
            self.heard |= when == request and not getattr(assignment, f"is_{value}")(self.x[number])
        if self.heard:
            return AddClause([])
        signs = {self.literal(x, sign): sign for when, x, sign in self.offers if when == request}
        if best := assignment.best_free(signs):
            return best if signs[best] != "f" or assignment.default_sign(best) else -best
        parts = {}
        for when, _, kind, number, value in self.steps:
            if when == request:
                parts.setdefault(kind, []).append((number, value))
        return self.response(parts)

    def response(self, parts):
        if choices := parts.get("choose"):
            return Choice(
                AnySign(self.x[x]) if s == "f" else self.literal(x, s) for x, s in choices
            )
        if unrolls := parts.get("unroll"):
            return Unroll(self.x.get(unrolls[0][0]))
        if clause := parts.get("clause") or parts.get("tentative"):
            return AddClause([self.literal(x, s) for x, s in clause if x], "tentative" in parts)
        if "fallback" in parts:
            return Fallback(
                parts["fallback"][0][1],
                activity={self.x[x]: value for x, value in parts.get("activity", ())},
                factor={self.x[x]: value for x, value in parts.get("factor", ())},
                sign={self.x[x]: value == "p" for x, value in parts.get("sign", ())},
            )
        return None
