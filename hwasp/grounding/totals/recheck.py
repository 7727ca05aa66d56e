"""gringo grounds the statements above the totals, as the user wrote them, over fixed atoms.

Each aggregate then has one value, so this is quick. It checks answers for `--verify`, and shows
which priorities of `#minimize` gringo would have kept.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from random import Random

import clingo

from hwasp.grounding.clingo_c import check, ffi, lib
from hwasp.grounding.lazy.domains import Domains
from hwasp.grounding.own_control import ClingoControl
from hwasp.grounding.symbols import SymbolTable, wrap
from hwasp.grounding.totals.plan import Plan
from hwasp.grounding.totals.sites import PREFIX
from hwasp.grounding.totals.statements import COSTS
from hwasp.program.totals import Checked

# The shares of the guessed atoms that hold, in the search for a tuple of each priority.
DENSITIES = (1, 0, *(1 / 2, 1 / 4, 3 / 4, 1 / 8, 1 / 16, 7 / 8, 1 / 32, 1 / 100, 1 / 1000) * 4)


class Priorities(set[int]):
    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self.add(priority)


class Recheck:
    def __init__(self, plan: Plan, control: clingo.Control, domains: Domains) -> None:
        self.plan, self.symbols = plan, SymbolTable(control)
        nodes = [
            each for each in plan.statements.nodes if each.keyword not in ("#heuristic", "#project")
        ]
        self.upper = {signature for signature, sources in plan.reaching.items() if sources}
        while (
            more := {head for node in nodes if node.heads & self.upper for head in node.heads}
            - self.upper
        ):
            self.upper |= more
        self.nodes = [
            node
            for node in nodes
            if node.heads & self.upper
            or plan.sources_of(node)
            or (plan.has_costs and node.keyword in COSTS)
        ]
        lower = {signature for node in self.nodes for signature in node.uses} - self.upper
        self.facts: list[int] = []
        self.guessed: dict[int, int] = {}
        for signature in sorted(lower | self.upper):
            facts, others = domains.atom_symbols(signature)
            if signature in plan.carriers:
                facts = [each for each in facts if PREFIX not in str(wrap(each))]
            self.facts += facts
            self.guessed |= others if signature in lower else {}

    def ground(self, control: clingo.Control, numbers: Iterable[int], constraints: bool) -> None:
        symbol, atom = ffi.new("clingo_symbol_t*"), ffi.new("clingo_atom_t*")
        with control.backend() as backend:
            for symbol[0] in (*self.facts, *map(self.guessed.__getitem__, numbers)):
                check(lib.clingo_backend_add_atom(backend._rep, symbol, atom))
                check(lib.clingo_backend_rule(backend._rep, False, atom, 1, ffi.NULL, 0))
        declarations = [
            each for each in self.plan.statements.declarations if each.tokens[0] != "#program"
        ]
        rules = [node.statement for node in self.nodes if constraints or node.keyword != ":-"]
        control.add("\n".join(statement.text for statement in (*declarations, *rules)))
        control.ground()

    def unseen_priorities(self, wanted: set[int]) -> set[int]:
        """Whatever has a tuple over some of the atoms has one in the whole ground program."""
        seen, random = Priorities(), Random(0)
        for density in DENSITIES:
            if wanted <= seen:
                break
            control = ClingoControl(["--warn=none"])
            control.register_observer(seen, replace=True)  # type: ignore[arg-type]
            self.ground(control, [n for n in self.guessed if random.random() < density], False)
            control.solve()  # only ends the step
        return wanted - seen

    def answer(self, true_numbers: Collection[int]) -> Checked | None:
        """The costs and the shown names of these statements, if the atoms are a stable model."""
        for model in self.models(true_numbers):
            costs = dict(zip(model.priority, model.cost, strict=True))
            return costs if self.plan.has_costs else None, list(map(str, model.symbols(shown=True)))
        return None

    def true_atoms(self, true_numbers: Collection[int]) -> list[clingo.Symbol]:
        """Of all predicates that these statements mention, totals included."""
        return next((list(model.symbols(atoms=True)) for model in self.models(true_numbers)), [])

    def models(self, true_numbers: Collection[int]) -> Iterator[clingo.Model]:
        """Every atom is assumed or follows, so clingo's solver has only to check them."""
        control = ClingoControl(["--warn=none"])
        self.ground(control, self.guessed.keys() & true_numbers, True)
        derived = self.upper - self.plan.carriers.keys()
        held = set(self.symbols.symbols_among(derived, true_numbers))
        assumptions = []
        for atom in (
            each for name in derived for each in control.symbolic_atoms.by_signature(*name)
        ):
            if atom.literal:
                assumptions.append(atom.literal if atom.symbol in held else -atom.literal)
                held.discard(atom.symbol)
        with control.solve(assumptions, yield_=True) as models:
            yield from () if held else models
