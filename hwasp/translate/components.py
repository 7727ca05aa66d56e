"""Which atoms depend positively on each other.

A supported model that is no answer has an unfounded set within one strong component of the positive
dependency graph. So only atoms on a cycle need more than the completion, and each can take the
atoms of other components at their truth value. A fact, a false atom or one with no positive body
needs no other atom to be derived, and is left out of the bodies.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER
    from hwasp.core.lists import Lists
    from hwasp.program.program import Program
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.translate.survey import Survey
    from hwasp.vectors import IntVec

UNVISITED = -2
OPEN = -1


def find_components(program: Program, survey: Survey, pulse: Pulse) -> IntVec:
    """For each atom, the number of its component from 1 on, or 0 if it lies on no cycle."""
    graph = dependency_graph(program, survey, pulse)
    return cyclic_components(graph, graph.heads.size // LIST_HEADER)


def dependency_graph(program: Program, survey: Survey, pulse: Pulse) -> Lists:
    """Edges from heads to positive bodies. A rule with several heads is a node between them."""
    node_count = program.atom_count + 1
    graph = Lists(node_count)
    rule = RuleCursor(program, pulse)
    while rule.advance():
        if rule.head_size == 1:
            node = rule.data.data[rule.head_start]
            if survey.may_recurse.data[node]:
                add_dependencies(graph, node, rule.data, rule.body_start, rule.end, 1, survey)
        elif rule.head_size and rule.body_size:
            node_count += 1
            graph.grow(node_count)
            add_dependencies(graph, node_count - 1, rule.data, rule.body_start, rule.end, 1, survey)
            for position in range(rule.head_start, rule.body_start):
                graph.push(rule.data.data[position], node_count - 1)
    weighted = WeightRuleCursor(program)
    while weighted.advance():
        add_dependencies(
            graph, weighted.head, weighted.data, weighted.body_start, weighted.end, 2, survey
        )
    return graph


def add_dependencies(
    graph: Lists, node: int, body: IntVec, start: int, end: int, step: int, survey: Survey
) -> None:
    while start < end:
        if body.data[start] > 0 and survey.may_recurse.data[body.data[start]]:
            graph.push(node, body.data[start])
        start += step


def cyclic_components(graph: Lists, node_count: int) -> IntVec:
    """The path-based algorithm for strong components, with explicit stacks.

    `waiting` holds the open nodes in the order of their visits. An edge back to one of them closes
    a cycle, and so removes the boundaries after it. A node whose boundary still stands when the
    search leaves it is the first of a component.
    """
    components = IntVec()
    components.grow(node_count, UNVISITED)
    places = IntVec()  # where an open node stands in `waiting`
    places.grow(node_count, 0)
    waiting = IntVec()
    boundaries = IntVec()  # the places at which a component may begin
    path = IntVec()
    cursors = IntVec()
    count = 0
    for root in range(node_count):
        entered = root if components.data[root] == UNVISITED else -1
        while entered >= 0 or path.size:
            if entered >= 0:
                components.data[entered] = OPEN
                places.data[entered] = waiting.size
                boundaries.push(waiting.size)
                waiting.push(entered)
                path.push(entered)
                cursors.push(graph.start(entered))
                entered = -1
            node = path.data[path.size - 1]
            cursor = cursors.data[path.size - 1]
            if cursor < graph.end(node):
                cursors.data[path.size - 1] += 1
                target = graph.pool.data[cursor]
                if components.data[target] == UNVISITED:
                    entered = target
                elif components.data[target] == OPEN:
                    while boundaries.data[boundaries.size - 1] > places.data[target]:
                        boundaries.size -= 1
                continue
            path.size -= 1
            cursors.size -= 1
            if boundaries.data[boundaries.size - 1] == places.data[node]:
                boundaries.size -= 1
                cyclic = waiting.size > places.data[node] + 1 or has_self_loop(graph, node)
                count += 1 if cyclic else 0
                while waiting.size > places.data[node]:
                    member = waiting.pop()
                    components.data[member] = count if cyclic else 0
    return components


def has_self_loop(graph: Lists, node: int) -> bool:
    for position in range(graph.start(node), graph.end(node)):
        if graph.pool.data[position] == node:
            return True
    return False
