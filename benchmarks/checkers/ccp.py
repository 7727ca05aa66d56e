"""Check a solver's answers to a Combined Configuration instance, with no ASP system involved.

    hwasp ccp.lp INSTANCE | python ccp.py INSTANCE

Standard input is clingo-style text or JSON. The exit code is 0 if there is an answer and all
answers meet P1 to P5; otherwise it is 1, and the reason goes to standard error.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from checking import Facts, Invalid, answers, limit, main, read_facts


def one_each(pairs: Iterable[tuple[str, ...]], vertices: set[str], kind: str) -> dict[str, str]:
    """The colour, bin or area of each vertex, once each is known to have exactly one."""
    value_of: dict[str, str] = {}
    for vertex, value in sorted(pairs):
        if vertex not in vertices:
            raise Invalid(f"{kind} {value} has unknown vertex {vertex}")
        if vertex in value_of:
            raise Invalid(f"vertex {vertex} is in {kind} {value_of[vertex]} and in {kind} {value}")
        value_of[vertex] = value
    if missing := vertices - value_of.keys():
        raise Invalid(f"vertex {min(missing)} is in no {kind}")
    return value_of


def check_numbers(value_of: dict[str, str], most: int, kind: str) -> None:
    if unknown := set(value_of.values()) - {str(number) for number in range(1, most + 1)}:
        raise Invalid(f"{kind} {min(unknown)} is not among 1..{most}")


def check_bins(instance: Facts, colour: dict[str, str], bin_of: dict[str, str]) -> None:
    check_numbers(bin_of, limit(instance, "nrofbins"), "bin")
    loads: Counter[tuple[str, str]] = Counter()
    for vertex, size in sorted(instance["size"]):
        loads[colour[vertex], bin_of[vertex]] += int(size)
    capacity = limit(instance, "maxbinsize")
    for (owner, number), load in loads.items():
        if load > capacity:
            raise Invalid(f"bin {number} of colour {owner} holds {load}, more than {capacity}")


def check_paths(instance: Facts, colour: dict[str, str]) -> None:
    one, other = ({colour.get(vertex) for (vertex,) in instance[p]} for p in ("path1", "path2"))
    if shared := sorted(filter(None, one & other)):
        raise Invalid(f"colour {shared[0]} is on both paths")


def check_areas(instance: Facts, answer: Facts, colour: dict[str, str]) -> None:
    selected = answer["edge_matching_selected"]
    for area, vertex in sorted(selected - instance["edge_matching"]):
        raise Invalid(f"vertex {vertex} is no border element of area {area}")
    borders = {vertex for _, vertex in instance["edge_matching"]}
    members = defaultdict(list)
    for vertex, area in one_each(((v, a) for a, v in selected), borders, "area").items():
        members[area].append(vertex)
    for area, vertices in members.items():
        if len(vertices) > (most := limit(instance, "maxborder")):
            raise Invalid(f"area {area} has {len(vertices)} border elements, more than {most}")
        if len({colour[vertex] for vertex in vertices if vertex in colour}) > 1:
            raise Invalid(f"area {area} has more than one colour")


def check_connected(instance: Facts, colour: dict[str, str]) -> None:
    linked = defaultdict(list)
    for tail, head in instance["edge"]:
        if colour[tail] == colour[head]:
            linked[tail].append(head)
            linked[head].append(tail)
    stack = list({value: vertex for vertex, value in colour.items()}.values())
    reached = set(stack)
    while stack:
        new = set(linked[stack.pop()]) - reached
        reached |= new
        stack += new
    if apart := colour.keys() - reached:
        raise Invalid(f"colour {colour[min(apart)]} is not connected")


def check_answer(instance: Facts, answer: Facts) -> None:
    vertices = {vertex for vertex, _ in instance["size"] | instance["type"]}
    vertices.update(*instance["edge"])
    colour = one_each(answer["vertex_color"], vertices, "colour")
    check_numbers(colour, limit(instance, "nrofcolors"), "colour")
    check_bins(instance, colour, one_each(answer["vertex_bin"], vertices, "bin"))
    check_paths(instance, colour)
    check_areas(instance, answer, colour)
    check_connected(instance, colour)


def check(instance: str, output: str) -> None:
    """Raise Invalid unless the output has an answer and each one solves the instance's text."""
    facts = read_facts(instance)
    for answer in answers(output):
        check_answer(facts, answer)


if __name__ == "__main__":
    main(check)
