"""The atoms of one predicate. It is compiled, since drivers probe it in their inner loops."""

from typing import Any

from hwasp.program.terms import text_of, value_of


class Table(dict):  # type: ignore[type-arg]
    """In a key that is looked up, an argument may also be a tuple or a `clingo.Symbol`."""

    def __missing__(self, key: object) -> Any:
        lit = dict.get(self, spelt_out(key))
        if lit is None:
            raise KeyError(key)
        return lit

    def __contains__(self, key: object) -> bool:
        return dict.__contains__(self, key) or dict.__contains__(self, spelt_out(key))

    def get(self, key: object, default: object = None, /) -> Any:
        return self[key] if key in self else default


def spelt_out(key: object) -> object:
    """The key as a table holds it, or None if it has that form already."""
    if isinstance(key, tuple):
        for argument in key:
            if not isinstance(argument, (int, str)):
                return tuple([value_of(text_of(each)) for each in key])
    return None
