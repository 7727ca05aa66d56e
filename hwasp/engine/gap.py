"""How far the best answer can be from the optimum."""

from collections.abc import Sequence


def gap_of(costs: Sequence[int], lower_bound: Sequence[int]) -> float | None:
    """On the first open priority, in percent of the size of its cost, or of 1 if that is 0."""
    if not (costs and lower_bound):
        return None
    for cost, lower in zip(costs, lower_bound, strict=True):
        if lower < cost:
            return 100 * (cost - lower) / max(abs(cost), 1)
    return 0.0


def gap_text(gap: float) -> str:
    """A gap that is left never reads as none."""
    return "<0.01%" if 0 < gap < 0.01 else f"{gap:.2f}%"
