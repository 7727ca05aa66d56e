"""The interpreted meaning of what `native.pxd` does through CPython's C functions."""


def plain_literal(value: object) -> int:
    """The value, if it is an `int` that fits a C `int` with either sign; otherwise 0."""
    return value if type(value) is int and abs(value) <= 0x7FFFFFFF else 0
