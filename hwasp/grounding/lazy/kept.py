"""What the grounder hands to `assembly`: the lazy rules, and the atoms that they join."""

from typing import TYPE_CHECKING, Any, NamedTuple

from hwasp.joins import Signature
from hwasp.joins.tables import Table
from hwasp.joins.terms import Terms

if TYPE_CHECKING:
    from hwasp.grounding.lazy.outline import Statement
    from hwasp.grounding.lazy.survey import Survey


class Kept(NamedTuple):
    rules: list[tuple[Any, ...]]  # each with its marker, its place, and the rest of its `Origin`
    tables: dict[Signature, Table]  # in the grounder's numbers
    terms: Terms

    def add(self, survey: "Survey", statement: "Statement", marker: int = 0) -> None:
        rule = survey.rule
        for atom in (*rule.body, *filter(None, [rule.head])):
            if atom.signature not in self.tables:
                self.tables[atom.signature] = survey.domains.table(atom.signature, True)
        sizes = survey.instances, survey.is_exact, survey.rows
        self.rules.append((rule, marker, statement.place(), statement.text, *sizes))
