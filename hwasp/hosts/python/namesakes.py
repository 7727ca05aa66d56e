"""Tell a driver's own `get_neighbourhood`, say of a vertex, from the method of the protocol."""

import inspect
from collections.abc import Iterator
from types import CodeType

from hwasp.driving.driver import Driver


def is_own_member(driver: Driver, name: str) -> bool:
    """It is no method, or the driver's code uses it and knows nothing of `Keep`."""
    member = inspect.getattr_static(driver, name)
    if member is vars(Driver).get(name):
        return False
    if not (callable(member) or isinstance(member, (staticmethod, classmethod))):
        return True
    used = set()
    for owner in type(driver).__mro__:
        for key, value in () if owner in Driver.__mro__ else vars(owner).items():
            # An override that calls `super()` does not count.
            used |= set(_names_in(value)) - {key}
            scope = getattr(value, "__globals__", {}) if inspect.isfunction(value) else {}
            for function in filter(inspect.isfunction, scope.values()):
                if function.__globals__ is scope:
                    used |= set(_names_in(function))
    return name in used and "Keep" not in used


def _names_in(value: object) -> Iterator[str]:
    if isinstance(value, (staticmethod, classmethod)):
        yield from _names_in(value.__func__)
    elif isinstance(value, property):
        yield from _names_in(value.fget)
    elif callable(value) and (wrapped := inspect.getattr_static(value, "__wrapped__", None)):
        yield from _names_in(wrapped)  # under a decorator
    if inspect.isfunction(value):
        value = value.__code__
    if isinstance(value, CodeType):
        yield from value.co_names
        for constant in value.co_consts:
            yield from _names_in(constant)
