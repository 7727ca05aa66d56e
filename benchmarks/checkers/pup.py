"""Check a solver's answers to a Partner Units instance, with no ASP system involved.

hwasp pup-e2.lp INSTANCE | python pup.py INSTANCE
"""

from collections import Counter, defaultdict

from checking import Invalid, main
from facts import Facts


def units_of(kind: str, elements: set[str], instance: Facts, answer: Facts) -> dict[str, str]:
    """The unit of each zone or each sensor, once the placement is known to be legal."""
    unit_of: dict[str, str] = {}
    for unit, element in sorted(answer[f"unit2{kind}/2"]):
        if (unit,) not in instance["comUnit/1"]:
            raise Invalid(f"{kind} {element} is on unknown unit {unit}")
        if element not in elements:
            raise Invalid(f"unit {unit} has unknown {kind} {element}")
        if element in unit_of:
            raise Invalid(f"{kind} {element} is on units {unit_of[element]} and {unit}")
        unit_of[element] = unit
    if missing := elements - unit_of.keys():
        raise Invalid(f"{kind} {min(missing)} is on no unit")
    capacity = instance.limit("maxElements")
    for unit, load in Counter(unit_of.values()).items():
        if load > capacity:
            raise Invalid(f"unit {unit} has {load} {kind}s, more than {capacity}")
    return unit_of


def check_answer(instance: Facts, answer: Facts) -> None:
    relation = sorted(instance["zone2sensor/2"])
    zone_unit = units_of("zone", {zone for zone, _ in relation}, instance, answer)
    sensor_unit = units_of("sensor", {sensor for _, sensor in relation}, instance, answer)
    partners = defaultdict(set)
    for zone, sensor in relation:
        one, other = zone_unit[zone], sensor_unit[sensor]
        if one != other:
            partners[one].add(other)
            partners[other].add(one)
    capacity = instance.limit("maxPU")
    for unit, others in partners.items():
        if len(others) > capacity:
            raise Invalid(f"unit {unit} has {len(others)} partners, more than {capacity}")


if __name__ == "__main__":
    main(check_answer)
