"""Gives each head of a lazy rule an atom of its own, in the place of the rule's marker."""

from collections.abc import Iterable

import cython

if not cython.compiled:
    from hwasp.formats.numbering import Numbering
    from hwasp.joins.constants import FAILS
    from hwasp.joins.tables import Table
    from hwasp.program.constants import CHOICE, RULE_HEADER
    from hwasp.program.program import Program
    from hwasp.vectors import IntVec


def renumbered(literals: Iterable[int], numbering: "Numbering") -> "IntVec":
    """From gringo's numbers to atoms. One that the ground program never mentions is false."""
    result = IntVec(literals)
    for row in range(result.size):
        if result.data[row] > FAILS:
            result.data[row] = 2 * numbering.find(result.data[row] >> 1) or FAILS
    return result


def claim_heads(program: "Program", marker: int, table: "Table", heads: "IntVec") -> "Table":
    """Turns `h :- marker` into `h :- l` and `{l}`, if `h` is in the table.

    The marker has no rule, so any other rule with it is void. Appends each `h` to `heads`, and
    returns its row with the literal `not l`.
    """
    rules = program.rules
    positions = IntVec()
    positions.grow(program.atom_count + 1, 0)
    start = 0
    while start < rules.size:
        body = start + RULE_HEADER + rules.data[start + 1]
        start = body + rules.data[start + 2]
        if start == body + 1 and rules.data[body] == marker:
            positions.data[rules.data[body - 1]] = body
    literals = IntVec()
    for row in range(table.literals.size):
        head = table.literals.data[row] >> 1
        if positions.data[head]:
            program.atom_count += 1
            rules.data[positions.data[head]] = program.atom_count
            heads.push(head)
            literals.push(2 * program.atom_count + 1)
        else:
            literals.push(FAILS)
    if heads.size:
        for number in (CHOICE, heads.size, 0):
            rules.push(number)
        for atom in range(program.atom_count + 1 - heads.size, program.atom_count + 1):
            rules.push(atom)
        program.rule_count += 1
    return Table(table.width, table.cells, literals).without(FAILS)
