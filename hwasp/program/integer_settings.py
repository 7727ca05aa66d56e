"""What the user says about a program's integers, beside the program."""

from typing import NamedTuple

LEAST_INT, GREATEST_INT = -(2**30 - 1), 2**30 - 1  # clingcon's


class IntegerSettings(NamedTuple):
    language: str = "auto"  # or dl, or clingcon
    least: int | None = None  # `--min-int`
    greatest: int | None = None  # `--max-int`
    minimised: tuple[str, int | None] | None = None  # a variable's name, and its upper bound


NO_SETTINGS = IntegerSettings()
