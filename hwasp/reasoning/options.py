"""What a run is asked to compute, and the switches of the techniques that it may use."""

from typing import Literal, NamedTuple

from hwasp.program.integer_settings import NO_SETTINGS, IntegerSettings


class Techniques(NamedTuple):
    """None of these changes a result; tests turn each on and off."""

    sat_prepro: bool | None = None  # None: on a budget. True: until nothing changes
    equivalences: bool = True
    vivification: bool = True
    target_phases: bool = True
    dynamic_restarts: bool = True
    wide_atom_rules: int = 48  # an atom with this many rules gets no variable for their bodies
    clausal_weights: bool = True  # tiny weight constraints become clauses
    first_reduction: int = 2000  # conflicts before learnt clauses are first thinned out
    treat_as_large: bool = False  # always do what keeps large programs from taking quadratic time
    first_turn: int = 200_000  # the solver's steps in each of an optimisation's first turns
    first_look: int = 600_000  # the solver's steps until it looks for symmetry, in a small program
    counter_wait: int = 2000  # conflicts in one of many calls, until sums get counters
    swept_ranks: int = 16  # from so many open ranks on, one descent tries to settle them all
    local_search: bool = True
    bump_reasons: bool = True  # those of a learnt clause's literals gain activity too
    forget_activities: bool = True  # now and then
    chronological: bool | None = None  # undo one level at a conflict. None: where jumps are dear
    early_minimality: bool = True  # head cycles are checked on partial assignments too
    proving: bool = False  # keep to cores; with no costs, a racer begins with true signs
    stable_mode: bool = True  # False keeps to the mode that is good at refutations


class DomainModifier(NamedTuple):
    """`--dom-mod`, by clingo's names."""

    modifier: str
    picks: frozenset[str] = frozenset()  # none stands for all atoms


class Options(NamedTuple):
    # 0 asks for all. None asks for 1, or for all when optimising or computing consequences.
    models: int | None = None
    opt_mode: Literal["opt", "optN", "enum", "ignore"] = "opt"
    opt_bound: tuple[int, ...] = ()  # inclusive, highest priority first
    opt_stop: tuple[int, ...] = ()  # an answer that costs no more ends the call
    opt_gap: float | None = None  # so does a gap to the lower bound of at most so many percent
    opt_strategy: Literal["auto", "bb", "usc"] = "auto"
    enum_mode: Literal["auto", "brave", "cautious", "domRec"] = "auto"
    # "auto" takes the `#project` statements if there are any, and the shown atoms otherwise.
    project: Literal["no", "auto", "show", "project"] = "no"
    conflict_limit: int | None = None
    restart_limit: int | None = None
    seed: int = 0
    heuristic_statements: bool = True  # honour `#heuristic`
    techniques: Techniques = Techniques()
    dom_mod: DomainModifier | None = None
    sign_def: Literal["asp", "pos", "neg", "rnd"] = "asp"
    rand_freq: float = 0.0
    best: int | None = None  # list so many of the cheapest answers
    detailed_statistics: bool = False  # `--stats=2`
    symmetry: Literal["auto", "no"] = "auto"
    relax: Literal["auto", "yes", "no"] = "auto"
    counting: bool = False  # nobody looks at the answers
    integers: IntegerSettings = NO_SETTINGS

    @property
    def has_provisional(self) -> bool:
        """Whether the answers on the way to the optimum are no results."""
        return bool(self.best) or self.enum_mode in ("brave", "cautious")

    @property
    def judges_shown_atoms(self) -> bool:
        """Whether the search has to know what is shown, and not only the answers."""
        return self.enum_mode != "auto" or self.project in ("auto", "show")

    @property
    def is_varied(self) -> bool:
        return self.sign_def != "asp" or self.rand_freq > 0
