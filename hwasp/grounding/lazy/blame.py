"""In the parent: the rule that has most likely run grounding into a limit."""

from hwasp.grounding.lazy.outline import WITHOUT_VARIABLES, outline


def widest_join(text: str) -> str | None:
    """For when gringo has made no rule lately, as within an aggregate: a guess from the text."""
    joins = [each for each in outline(text, WITHOUT_VARIABLES) if each.is_grounded]
    widest = max((each.width for each in joins), default=0)
    suspects = [each for each in joins if each.width == widest]
    return suspects[0].quote() if widest > 1 and len(suspects) == 1 else None
