"""`#include <incmode>`: one more step in each call, until the result is the one to stop at."""

from itertools import count

from clingo import Control, Function, Number, SolveResult, Symbol, SymbolType


def run_incmode(control: Control) -> None:
    control.add("check", ["t"], "#external query(t).")
    fewest, most = _number(control.get_const("imin")), _number(control.get_const("imax"))
    goal = _word(control.get_const("istop"))
    for step in count() if most is None else range(most):
        time = [Number(step)]
        if step:
            control.release_external(Function("query", [Number(step - 1)]))
        control.ground([("check", time), ("step", time) if step else ("base", [])])
        control.assign_external(Function("query", time), True)
        result = control.solve()
        assert isinstance(result, SolveResult)
        if step + 1 >= (fewest or 0) and str(result) == goal:
            return


def _number(symbol: Symbol | None) -> int | None:
    return symbol.number if symbol is not None and symbol.type == SymbolType.Number else None


def _word(symbol: Symbol | None) -> str:
    if symbol is not None and symbol.type == SymbolType.String:
        return symbol.string
    if symbol is not None and symbol.type == SymbolType.Function and not symbol.arguments:
        return symbol.name
    return "SAT"
