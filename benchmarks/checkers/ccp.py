"""Check a solver's answers to a Combined Configuration instance, with no ASP system involved.

hwasp ccp.lp INSTANCE | python ccp.py INSTANCE
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from checking import Invalid, main
from facts import Facts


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
    check_numbers(bin_of, instance.limit("nrofbins"), "bin")
    loads: Counter[tuple[str, str]] = Counter()
    for vertex, size in sorted(instance["size/2"]):
        loads[colour[vertex], bin_of[vertex]] += instance.number(size, "size")
    capacity = instance.limit("maxbinsize")
    for (owner, number), load in loads.items():
        if load > capacity:
            raise Invalid(f"bin {number} of colour {owner} holds {load}, more than {capacity}")


def check_paths(instance: Facts, colour: dict[str, str]) -> None:
    one, other = ({colour.get(vertex) for (vertex,) in instance[f"path{n}/1"]} for n in (1, 2))
    if shared := sorted(filter(None, one & other)):
        raise Invalid(f"colour {shared[0]} is on both paths")


def check_areas(instance: Facts, answer: Facts, colour: dict[str, str]) -> None:
    selected = answer["edge_matching_selected/2"]
    for area, vertex in sorted(selected - instance["edge_matching/2"]):
        raise Invalid(f"vertex {vertex} is no border element of area {area}")
    borders = {vertex for _, vertex in instance["edge_matching/2"]}
    members = defaultdict(list)
    for vertex, area in one_each(((v, a) for a, v in selected), borders, "area").items():
        members[area].append(vertex)
    for area, vertices in members.items():
        if len(vertices) > (most := instance.limit("maxborder")):
            raise Invalid(f"area {area} has {len(vertices)} border elements, more than {most}")
        if len({colour[vertex] for vertex in vertices if vertex in colour}) > 1:
            raise Invalid(f"area {area} has more than one colour")


def check_connected(instance: Facts, colour: dict[str, str]) -> None:
    linked = defaultdict(list)
    for tail, head in instance["edge/2"]:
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
    vertices = {vertex for vertex, _ in instance["size/2"] | instance["type/2"]}
    vertices.update(*instance["edge/2"])
    colour = one_each(answer["vertex_color/2"], vertices, "colour")
    check_numbers(colour, instance.limit("nrofcolors"), "colour")
    check_bins(instance, colour, one_each(answer["vertex_bin/2"], vertices, "bin"))
    check_paths(instance, colour)
    check_areas(instance, answer, colour)
    check_connected(instance, colour)


if __name__ == "__main__":
    main(check_answer)
