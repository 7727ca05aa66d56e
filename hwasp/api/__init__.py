"""`hwasp.solve`: grounds a program and searches it, one answer at a time."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from hwasp.api import request
from hwasp.api.dom_mod import dom_mod_of
from hwasp.api.request import DriverSource, Heuristic, Source
from hwasp.api.results import Answer, Status
from hwasp.api.run import Run
from hwasp.reasoning.options import Options, Techniques

__all__ = ["Answer", "Run", "Status", "solve"]


def solve(
    *files: Source | Iterable[Source],
    text: str | None = None,
    constants: Mapping[str, object] | Iterable[str] = (),
    assumptions: Iterable[object] = (),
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
    best: int | None = None,
    warm_start: Source | Answer | Iterable[object] | None = None,
    enum_mode: Literal["auto", "brave", "cautious", "domRec"] = "auto",
    project: bool | Literal["no", "auto", "show", "project"] = False,
    time_limit: float | None = None,
    conflict_limit: int | None = None,
    restart_limit: int | None = None,
    seed: int = 0,
    dom_mod: str | None = None,
    sign_def: Literal["asp", "pos", "neg", "rnd"] = "asp",
    rand_freq: float = 0.0,
    threads: int = 1,
    lazy: Literal["auto", "marked", "no"] = "auto",
    verify: bool = False,
    time_driver: bool = False,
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
    each of them. `models=0` asks for all answers. `warm_start` is a path, an `Answer` or atoms.
    `assumptions` are atoms such as "p(1)" and "not q", or clingo's pairs; see `Run.core`.
    The other arguments mean what the flags of the same names mean on the command line.

    Bad arguments raise `UsageError` at once. `InputError`, `DriverError` and `VerificationError`
    are raised by the iteration.
    """
    if isinstance(project, bool):
        project = "auto" if project else "no"
    if enum_mode == "domRec" and opt_mode == "opt":
        opt_mode = "optN"  # the minimal answers are those among the optimal ones
    options = Options(
        models=models,
        opt_mode=opt_mode,
        opt_bound=request.costs_of("opt_bound", opt_bound),
        opt_strategy=opt_strategy,
        enum_mode=enum_mode,
        project=project,
        conflict_limit=conflict_limit,
        restart_limit=restart_limit,
        seed=seed,
        techniques=techniques or Techniques(),
        dom_mod=dom_mod_of(dom_mod),
        sign_def=sign_def,
        rand_freq=rand_freq,
        best=best,
    )
    request.check(options, threads, time_limit)
    entrants, joining = request.drivers_of(
        heuristic, constraints, params or {}, heuristic_solver, time_driver
    )
    inputs = request.inputs_of(files, text)
    return Run(
        request.Request(
            sources=request.sources_of(inputs),
            constants=request.constants_of(constants),
            warn=[warn] if isinstance(warn, str) else warn,
            on_message=on_message or _print_message,
            options=options,
            entrants=entrants,
            constraints=joining,
            threads=max(threads, len(entrants)),
            verify=verify,
            lazy=request.lazy_mode_of(lazy),
            time_limit=time_limit,
            opt_stop=request.costs_of("opt_stop", opt_stop),
            input_names=request.names_of(inputs),
            trace=request.destination_of("trace", trace),
            report=request.destination_of("report", report),
            warm_start=request.warm_start_of(warm_start, inputs),
            wishes=request.wishes_of(assumptions),
            explain=explain,
        )
    )


def _print_message(message: str) -> None:
    print(message, file=sys.stderr)
