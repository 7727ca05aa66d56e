"""Rules that are not ground, as joins over tables of atoms. Nothing here knows clingo or a solver.

`rules` holds their normal form. `planning` orders a rule's atoms and conditions into a `plan`, and
a `join` runs that over `tables` of `terms`. The grounder's process joins to count instances and
list heads (`collecting`); the solver's joins to propagate.
"""

from typing import TypeAlias

Signature: TypeAlias = tuple[str, int, bool]  # name, arity, and no classical negation
