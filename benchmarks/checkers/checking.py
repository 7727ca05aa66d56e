"""What the checkers share: reading facts and answers, and the command line."""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Callable
from itertools import product
from pathlib import Path

STRING = r'"(?:[^"\\]|\\.)*"'
TERM = rf'(?:{STRING}|[^,;()"])+'
Facts = dict[str, set[tuple[str, ...]]]


class Invalid(Exception):
    """An answer breaks a requirement, or there is nothing to check."""


def values(term: str) -> list[str]:
    """The values of a constant, or of an interval such as 1..4."""
    if bounds := re.fullmatch(r"\s*(-?\d+)\s*\.\.\s*(-?\d+)\s*", term):
        return [str(number) for number in range(int(bounds[1]), int(bounds[2]) + 1)]
    return [term.strip()]


def read_facts(text: str) -> Facts:
    """The argument tuples of each predicate. Arguments are constants, strings or intervals."""
    text = re.sub(rf"({STRING})|%\*.*?\*%|%[^\r\n]*", lambda m: m[1] or " ", text, flags=re.S)
    facts: Facts = defaultdict(set)
    for name, pool in re.findall(rf'(\w+)\s*\(((?:{STRING}|[^()"])*)\)', text):
        for arguments in re.findall(rf'(?:{STRING}|[^;"])+', pool):
            facts[name].update(product(*map(values, re.findall(TERM, arguments))))
    return facts


def read_answers(output: str) -> list[str]:
    """The atoms of each answer in a solver's output."""
    if not output.lstrip().startswith("{"):
        return re.findall(r"^Answer: .*\n(.*)", output, flags=re.M)
    try:
        calls = json.loads(output)["Call"]
        return [" ".join(found["Value"]) for call in calls for found in call.get("Witnesses", [])]
    except (ValueError, KeyError) as error:
        raise Invalid(f"the output is not clingo's JSON: {error}") from None


def limit(instance: Facts, name: str) -> int:
    if len(instance[name]) != 1:
        raise Invalid(f"the instance needs exactly one {name} fact")
    return int(next(iter(instance[name]))[0])


def answers(output: str) -> list[Facts]:
    """The atoms of each answer, of which there must be one."""
    found = [read_facts(answer) for answer in read_answers(output)]
    if not found:
        raise Invalid("the output has no answer")
    return found


def main(check: Callable[[str, str], None]) -> None:
    if len(sys.argv) != 2:
        sys.exit(f"usage: python {Path(sys.argv[0]).name} INSTANCE < OUTPUT")
    try:
        check(Path(sys.argv[1]).read_text(encoding="utf-8-sig"), sys.stdin.read())
    except (Invalid, OSError) as error:
        sys.exit(str(error))
