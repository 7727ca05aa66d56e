"""`hwasp.solve`: grounds a program and searches it, one answer at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from hwasp.api.request import DriverSource, Heuristic, Source, request_of
from hwasp.api.run import Run
from hwasp.engine.answers import Answer, Status
from hwasp.reasoning.options import Techniques

__all__ = ["Answer", "Run", "Status", "solve"]


def solve(
    *files: Source | Iterable[Source],
    text: str | None = None,
    constants: Mapping[str, object] | Iterable[str] = (),
    assumptions: Iterable[object] = (),
    externals: Mapping[object, bool | None] | None = None,
    context: object = None,
    explain: bool = False,
    heuristic: Heuristic | Sequence[Heuristic] = None,
    constraints: DriverSource | Iterable[DriverSource] = (),
    params: Mapping[str, object] | None = None,
    heuristic_solver: str | None = None,
    models: int | None = None,
    opt_mode: Literal["opt", "optN", "enum", "ignore"] = "opt",
    opt_bound: Sequence[int] = (),
    opt_strategy: Literal["auto", "bb", "usc"] = "auto",
    opt_stop: Sequence[int] = (),
    opt_gap: float | None = None,
    relax: Literal["auto", "yes", "no"] = "auto",
    best: int | None = None,
    warm_start: Source | Answer | Iterable[object] | None = None,
    repair: Source | Answer | Iterable[object] | None = None,
    repair_priority: int | None = None,
    enum_mode: Literal["auto", "brave", "cautious", "domRec"] = "auto",
    project: bool | Literal["no", "auto", "show", "project"] = False,
    integers: Literal["auto", "dl", "clingcon"] = "auto",
    minimize_variable: str | tuple[str, int | None] | None = None,
    min_int: int | None = None,
    max_int: int | None = None,
    time_limit: float | None = None,
    conflict_limit: int | None = None,
    restart_limit: int | None = None,
    seed: int = 0,
    dom_mod: str | None = None,
    sign_def: Literal["asp", "pos", "neg", "rnd"] = "asp",
    rand_freq: float = 0.0,
    threads: int = 1,
    lazy: Literal["auto", "marked", "no"] = "auto",
    symmetry: Literal["auto", "no"] = "auto",
    verify: bool = False,
    time_driver: bool = False,
    detailed_statistics: bool = False,
    trace: Source | None = None,
    report: Source | None = None,
    warn: Sequence[str] = (),
    on_message: Callable[[str], object] | None = None,
    techniques: Techniques | None = None,
) -> Run:
    """Returns a `Run`, which grounds and searches as its answers are asked for.

    >>> [answer.atoms for answer in solve(text="a :- not b.")]
    [('a',)]

    `files` are paths, lists of paths, or "-" for standard input. A string that names no file and
    reads as a program (it has a line break, or ends in "." or "]") is taken as text.
    `heuristic` is a driver's path or a `Driver` instance; a list races its members, among which
    None is the default search. `constraints` are drivers that only constrain or observe, and join
    each of them. `models=0` asks for all answers. `warm_start` and `repair` are a path, an `Answer`
    or atoms. `externals` maps atoms to True, False or None, as `Control.assign_external` does.
    `assumptions` are atoms such as "p(1)" and "not q", or clingo's pairs; see `Run.core`.
    The other arguments mean what the flags of the same names mean on the command line.

    Bad arguments raise `UsageError` at once. `InputError`, `DriverError` and `VerificationError`
    are raised by the iteration.
    """
    return Run(request_of(files, locals()))
