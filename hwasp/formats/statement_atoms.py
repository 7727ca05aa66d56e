"""The atoms by which smodels files carry `#heuristic` and `#edge`.

They are `_heuristic(atom,modifier,bias[,priority])`, `_edge(from,to)` and lp2acyc's
`_acyc_GRAPH_FROM_TO`. As under clasp's `--parse-ext`, the atom is the statement's condition and
stays shown, the priority defaults to the size of the bias, and a name that is malformed, or whose
target is not shown, says nothing. In aspif and in source text such atoms are ordinary.
"""

import re

from hwasp.program.constants import MAX_INT, MIN_INT
from hwasp.program.program import Program
from hwasp.program.terms import split_arguments
from hwasp.pulse import Pulse

# In the order of the `MODIFY_` codes.
MODIFIERS = ("level", "sign", "factor", "init", "true", "false")
NUMBER = r" *([-+]?[0-9]{1,10})"
STATEMENT = re.compile(rf"_heuristic\((.+),({'|'.join(MODIFIERS)}),{NUMBER}(?:,{NUMBER})?\)")
NUMBERED_EDGE = re.compile(r"_acyc_\d+_(\d+)_(\d+)")
PULSE_MASK = 0xFFF


def add_statements(program: Program, pulse: Pulse) -> None:
    atoms: dict[str, int] = {}
    nodes: dict[str, int] = {}
    statements = []
    for index, (name, atom) in enumerate(zip(program.shown_names, program.shown, strict=True)):
        if index & PULSE_MASK == 0:
            pulse()
        atoms.setdefault(name, atom)
        if parts := STATEMENT.fullmatch(name):
            statements.append((parts.groups(), atom))
        elif len(ends := _ends_of_edge(name)) == 2:
            for number in (*(nodes.setdefault(end, len(nodes)) for end in ends), atom):
                program.edges.push(number)
    for (target, modifier, bias_text, priority_text), condition in statements:
        bias = int(bias_text)
        priority = int(priority_text) if priority_text else min(abs(bias), MAX_INT)
        if target in atoms and MIN_INT <= bias <= MAX_INT and 0 <= priority <= MAX_INT:
            for number in (MODIFIERS.index(modifier), atoms[target], bias, priority, condition):
                program.heuristics.push(number)


def _ends_of_edge(name: str) -> tuple[str, ...]:
    if numbered := NUMBERED_EDGE.fullmatch(name):
        return numbered.groups()
    is_edge = name.startswith("_edge(") and name.endswith(")")
    return tuple(split_arguments(name[len("_edge(") : -1])) if is_edge else ()
