"""A rough size of a rule from its tokens, which spares most rules the cost of a survey.

As in a database's planner, values are taken to be spread evenly and independently.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import prod

from hwasp.grounding.lazy.census import Census
from hwasp.grounding.lazy.outline import ATOM_NAME, VARIABLE, Statement

# A smaller rule is ground in a fraction of a second, and clauses propagate faster than joins.
LEAST_INSTANCES = 300_000
LEAST_INSTANCES_PER_ATOM = 10
ARITHMETIC = frozenset("+-*/\\")
MARGIN = 2  # for the roughness


def may_be_huge(statement: Statement, census: Census, joined_atoms: int) -> bool:
    instances, heads = forecast(statement, census)
    atoms = joined_atoms + min(heads, instances)
    return instances >= max(LEAST_INSTANCES, LEAST_INSTANCES_PER_ATOM * atoms / MARGIN)


def forecast(statement: Statement, census: Census) -> tuple[float, float]:
    """Of a rule's instances, and of its heads."""
    neck = statement.tokens.index(":-")
    instances = 1.0
    domains: dict[str, list[float]] = defaultdict(list)  # by variable, for each place that it has
    equations = []
    for literal in _split(statement.tokens[neck + 1 :]):
        is_positive = literal[0] != "-"
        name, *rest = literal[not is_positive :] or [""]
        if "<" in literal or ">" in literal:
            instances /= 2
        elif "=" in literal:
            if name != "not" and "!" not in literal:
                equations.append(_variables(literal))
        elif name != "not" and ATOM_NAME.match(name) and rest[:1] + rest[-1:] == ["(", ")"]:
            arguments = list(_split(rest[1:-1]))
            signature = name, len(arguments), is_positive
            instances *= census.sizes.get(signature, 1)
            for argument, values in zip(arguments, census.distinct(signature), strict=True):
                variables = _variables(argument)
                if not variables and "_" not in argument and "." not in "".join(argument):
                    instances /= values
                elif len(variables) > 1 and not ARITHMETIC.isdisjoint(argument):
                    instances /= values  # it binds none of them, and is only looked up
                else:
                    for variable in variables:
                        domains[variable].append(values ** (1 / len(variables)))
    for sizes in domains.values():
        instances *= min(sizes) / prod(sizes)
    least = {variable: min(sizes) for variable, sizes in domains.items()}
    for variables in equations:
        if variables and variables <= least.keys():
            instances /= max(map(least.__getitem__, variables))
    heads = prod(least.get(variable, 1) for variable in _variables(statement.tokens[:neck]))
    return instances, heads


def _variables(tokens: Sequence[str]) -> set[str]:
    return set(filter(VARIABLE.match, tokens))


def _split(tokens: Sequence[str]) -> Iterator[Sequence[str]]:
    """At the commas and semicolons that no parenthesis encloses."""
    depth = start = 0
    for at, token in enumerate([*tokens, ","]):
        depth += (token == "(") - (token == ")")
        if depth == 0 and token in (",", ";"):
            if start < at:
                yield tokens[start:at]
            start = at + 1
