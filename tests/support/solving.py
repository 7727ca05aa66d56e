"""Tiny programs in text, solved in process."""

import hwasp
from hwasp.reasoning.options import Techniques


def run(text, *, techniques=None, **options):
    return hwasp.solve(text=text, techniques=Techniques(**techniques or {}), **options)


def answers(text, **options):
    """All answers, verified, each as its sorted atoms in one string."""
    found = run(text, **{"models": 0, "verify": True, **options})
    return sorted(" ".join(sorted(answer.atoms)) for answer in found)


def counts(text, **options):
    return run(text, **options).finish().statistics()["search"]
