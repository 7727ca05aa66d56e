"""`statistics["problem"]`: the sizes of the ground program and of the solver, by clingo's names."""

from collections import Counter
from typing import Any

from hwasp.engine.growing_session import GrowingSession
from hwasp.translate.census import census
from hwasp.translate.excerpt import Extent

RULE_KEYS = ("rules", "rules_normal", "rules_choice", "disjunctions")
BODY_KEYS = ("bodies", "count_bodies", "sum_bodies")


class Sizes:
    """Rules are counted only once someone asks, and then each step once."""

    def __init__(self, session: GrowingSession) -> None:
        self._session = session
        self._counted = Extent()
        self._counts = Counter[str]()

    def tree(self) -> dict[str, Any]:
        session, counts = self._session, self._counts
        program, sizes = session.program, session.translator.sizes
        if self._counted != session.start:
            counts.update(census(program, self._counted, session.start))
            counts["atoms"], self._counted = session.start.atoms, session.start
            counts["rules"] = counts["rules_choice"] + counts["rules_normal"]
        short = sizes["binary_clauses"] + sizes["ternary_clauses"]
        return {
            "lp": {
                **{name: counts[name] for name in ("atoms", *RULE_KEYS, *BODY_KEYS)},
                "rules_minimize": len(program.priorities),
                "rules_acyc": len(program.edges) // 3,
                "rules_heuristic": len(program.heuristics) // 5,
                "ufs_nodes": sizes["loop_atoms"],
            },
            "generator": {
                "vars": sizes["variables"],
                "vars_eliminated": sizes["eliminated_variables"],
                "constraints": max(0, sizes["clauses"] - short) + sizes["weight_constraints"],
                "constraints_binary": sizes["binary_clauses"],
                "constraints_ternary": sizes["ternary_clauses"],
                "acyc_edges": len(program.edges) // 3,
                "complexity": sizes["clauses"] + counts["terms"],
            },
        }
