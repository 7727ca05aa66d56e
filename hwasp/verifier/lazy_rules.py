"""Checks an answer against the lazy rules: gringo grounds them over it, with no join of ours.

The rest of the check takes each private head `l` for a free choice. Here it must hold exactly if
its rule derives its `h`, and no constraint may have an instance.
"""

from collections.abc import Collection

from hwasp.program.program import Program


def find_lazy_fault(program: Program, true_atoms: Collection[int]) -> str | None:
    lazy = program.lazy
    assert lazy is not None
    for rule, derived in zip(lazy.rules, lazy.reground(true_atoms), strict=True):
        place = f"the lazy rule at {rule.origin.file}:{rule.origin.line}"
        for head, name in derived.items():
            if head not in true_atoms:
                return f"it violates {place}" + (f", which derives {name}" * bool(rule.rule.head))
        for private, head in zip(rule.private_heads, rule.heads, strict=True):
            if private in true_atoms and head not in derived:
                return f"{place} has no instance for an atom that it is taken to derive"
            if private not in true_atoms and head in derived:
                return f"{place} is not taken to derive {derived[head]}"
    return None
