"""The refusal of all that would need the atoms of a total.

A plain run grounds a total again once it turns out to be needed. In a `Control` the user holds
literals by then, so totals are kept only on request.
"""

import re
from collections.abc import Collection, Iterator
from typing import NoReturn

import clingo

from hwasp.errors import ControlError
from hwasp.grounding.laziness import PREFIX
from hwasp.grounding.symbols import AtomReader, wrap
from hwasp.program.totals import Totals
from hwasp.pulse import idle
from hwasp.text.lexing import bare_code

COSTS = re.compile(":~|#m..imi[sz]e")


class KeptTotals:
    def __init__(self, totals: Totals, reader: AtomReader, has_costs: bool) -> None:
        self._totals, self._has_costs = totals, has_costs
        self._names = {predicate.rpartition("/")[0] for predicate in totals.predicates}
        own = [s for s in reader.signatures() if s[0].startswith(PREFIX) or s[0] in self._names]
        self.hidden = {each for each in reader.numbered(own)[0] if PREFIX in str(wrap(each))}

    def refuse(self, what: str) -> NoReturn:
        raise ControlError(f"{what}, since --lazy has left totals ungrounded; drop that flag")

    def check_predicate(self, name: str, arity: int) -> None:
        if f"{name}/{arity}" in self._totals.predicates:
            self.refuse(f"the atoms of {name}/{arity} cannot be asked for")

    def check_symbol(self, symbol: clingo.Symbol) -> None:
        if symbol.type == clingo.SymbolType.Function:
            self.check_predicate(symbol.name, len(symbol.arguments))

    def check_text(self, text: str) -> None:
        code = bare_code(text, idle)
        if names := self._names.intersection(re.findall(r"[\w']+", code)):
            self.refuse(f"no later text can mention {min(names)}")
        if "#show" in code or (self._has_costs and COSTS.search(code)):
            self.refuse("no later text can add to the costs or to what is shown")

    def check_shown_atoms(self) -> None:
        if self._totals.shown:
            self.refuse("consequences, projection and repair cannot cover what is shown")

    def shown_symbols(self, names: Collection[str], known: Collection[int]) -> Iterator[int]:
        """One may have the value of an atom that was grounded."""
        symbols = (clingo.parse_term(name)._rep for name in names)
        return (symbol for symbol in symbols if symbol not in known)
