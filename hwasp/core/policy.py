"""Which techniques a solver uses, for all its life."""

from typing import NamedTuple


class Policy(NamedTuple):
    vivifying: bool = True
    targeting: bool = True  # whether the stable mode follows target phases
    bumping_reasons: bool = True
    forgetting: bool = True  # the activities, whenever the phases start afresh
    # A long backjump undoes much that is then made again. Where that is most of the work, the
    # learnt clause propagates on the level below its conflict instead.
    long_jump: int = 30  # levels
    wasteful_choices: int = 30  # for each conflict
    dynamic_restarts: bool = True  # False has both modes follow Luby's sequence
    alternating: bool = True  # False stays in the focused mode
    first_reduction: int = 2000  # conflicts; a short search needs no reduction at all
