"""Keeps the facts that our joins have derived from gringo, if only our joins have a use for them.

Listing a million heads takes a tenth of the time that gringo needs to store them. Whether each rule
that uses them is over facts too shows only later; if not, grounding starts again.
"""

import re
from collections.abc import Sequence

from hwasp.grounding.lazy.judge import Judge
from hwasp.grounding.lazy.outline import Statement
from hwasp.grounding.lazy.survey import Survey
from hwasp.joins import Signature
from hwasp.joins.constants import HOLDS
from hwasp.joins.tables import Table
from hwasp.vectors import IntVec

HIDING = re.compile(r"#show(-?[\w']+/\d+)?")


class Withholding:
    """`published` has the predicates that gringo must get, and grows as more are found."""

    def __init__(self, judge: Judge, gated: Sequence[Statement], published: set[Signature]) -> None:
        self.statements, self.domains = judge.statements, judge.domains
        self.gated, self.published = {statement.start for statement in gated}, published

    def takes(self, statement: Statement, survey: Survey) -> bool:
        head, rows = survey.rule.head, survey.heads
        assert head and rows is not None
        if head.signature in self.published or head.pattern != head.variables():
            return False
        others = [
            each
            for each in self.statements
            if head.signature[0] in each.tokens and each is not statement
        ]
        is_alone = ";" not in statement.tokens and all(
            head.signature not in each.heads for each in others
        )
        is_hidden = any(HIDING.fullmatch("".join(each.tokens)) for each in self.statements)
        if not (is_alone and is_hidden and all(each.start in self.gated for each in others)):
            return False
        literals = IntVec()
        literals.grow(len(rows), HOLDS)
        self.domains.withheld[head.signature] = Table(rows.width, rows.cells, literals)
        return True

    def was_right(self, unsettled: Sequence[Statement]) -> bool:
        """Once all is ground, of which gringo or the search has had to do these statements."""
        withheld = set(self.domains.withheld)
        self.domains.withheld.clear()
        wrong = {
            each for statement in unsettled for each in statement.positive | statement.negative
        }
        for name, arity, _ in withheld:
            if any(len(self.domains.table((name, arity, sign), False)) for sign in (True, False)):
                wrong |= {
                    (name, arity, True),
                    (name, arity, False),
                }  # the program has facts of its own
        self.published |= wrong & withheld
        return not wrong & withheld
