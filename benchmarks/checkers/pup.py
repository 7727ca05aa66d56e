"""Check a solver's answers to a Partner Units instance, with no ASP system involved.

    hwasp pup-e2.lp INSTANCE | python pup.py INSTANCE

Standard input is clingo-style text or JSON. The exit code is 0 if there is an answer and all
answers are valid; otherwise it is 1, and the reason goes to standard error.
"""

import json
import re
import sys
from collections import Counter, defaultdict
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


def units_of(kind: str, elements: set[str], instance: Facts, answer: Facts) -> dict[str, str]:
    """The unit of each zone or each sensor, once the placement is known to be legal."""
    unit_of: dict[str, str] = {}
    for unit, element in sorted(answer[f"unit2{kind}"]):
        if (unit,) not in instance["comUnit"]:
            raise Invalid(f"{kind} {element} is on unknown unit {unit}")
        if element not in elements:
            raise Invalid(f"unit {unit} has unknown {kind} {element}")
        if element in unit_of:
            raise Invalid(f"{kind} {element} is on units {unit_of[element]} and {unit}")
        unit_of[element] = unit
    if missing := elements - unit_of.keys():
        raise Invalid(f"{kind} {min(missing)} is on no unit")
    capacity = limit(instance, "maxElements")
    for unit, load in Counter(unit_of.values()).items():
        if load > capacity:
            raise Invalid(f"unit {unit} has {load} {kind}s, more than {capacity}")
    return unit_of


def check_answer(instance: Facts, answer: Facts) -> None:
    relation = sorted(instance["zone2sensor"])
    zone_unit = units_of("zone", {zone for zone, _ in relation}, instance, answer)
    sensor_unit = units_of("sensor", {sensor for _, sensor in relation}, instance, answer)
    partners = defaultdict(set)
    for zone, sensor in relation:
        one, other = zone_unit[zone], sensor_unit[sensor]
        if one != other:
            partners[one].add(other)
            partners[other].add(one)
    capacity = limit(instance, "maxPU")
    for unit, others in partners.items():
        if len(others) > capacity:
            raise Invalid(f"unit {unit} has {len(others)} partners, more than {capacity}")


def check(instance: str, output: str) -> None:
    """Raise Invalid unless the output has an answer and each one solves the instance's text."""
    answers = read_answers(output)
    if not answers:
        raise Invalid("the output has no answer")
    facts = read_facts(instance)
    for answer in answers:
        check_answer(facts, read_facts(answer))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python pup.py INSTANCE < OUTPUT")
    try:
        check(Path(sys.argv[1]).read_text(encoding="utf-8-sig"), sys.stdin.read())
    except (Invalid, OSError) as error:
        sys.exit(str(error))
