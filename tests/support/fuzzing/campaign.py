"""Compare hwasp with clingo on random programs. `make fuzz FUZZ=--help` runs this."""

import contextlib
import multiprocessing
import sys
import time
from collections import Counter
from dataclasses import replace
from multiprocessing.connection import wait

import click

from support.fuzzing.cases import KINDS, random_case
from support.fuzzing.shrinking import shrink
from support.fuzzing.trial import (
    AGREED,
    FAILED,
    PATIENCE,
    REFUSED,
    SKIPPED,
    Verdict,
    solve,
    try_case,
)

CLINGO_CRASHED = "skipped because clingo crashed"


class Worker:
    """Tries cases in a child process, so that a crash or a hang is a verdict like any other."""

    def __enter__(self):
        self.connection, other_end = multiprocessing.Pipe()
        self.in_hwasp = multiprocessing.RawValue("b")
        self.process = multiprocessing.Process(target=serve, args=(other_end, self.in_hwasp))
        self.process.start()
        other_end.close()
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.join()
        self.connection.close()

    def try_case(self, case):
        self.connection.send(case)
        with contextlib.suppress(EOFError):
            if self.connection.poll(3 * PATIENCE):
                return self.connection.recv()
        self.__exit__()
        complaint = f"crashed or hung, exit code {self.process.exitcode}"
        verdict = Verdict(FAILED if self.in_hwasp.value else CLINGO_CRASHED, complaint)
        self.__enter__()
        return verdict

    def explain(self, seed, case, result):
        """The case, shrunk while it has the same result."""
        case = shrink(case, lambda smaller: self.try_case(smaller).result == result)
        return f"seed {seed} {result}: {self.try_case(case).complaint}\n{case}"


def serve(connection, in_hwasp):
    def marked_solve(case):
        in_hwasp.value = True
        try:
            return solve(case)
        finally:
            in_hwasp.value = False

    parent = multiprocessing.parent_process().sentinel
    while parent not in wait([connection, parent]):
        connection.send(try_case(connection.recv(), marked_solve))


@click.command()
@click.option("--programs", default=10_000, show_default=True, help="Compare this many.")
@click.option("--seconds", type=float, help="Run this long, however many programs that makes.")
@click.option("--seed", default=0, show_default=True, help="The seed of the first program.")
@click.option("--kind", "kinds", type=click.Choice(KINDS), multiple=True, help="Draw only these.")
@click.option("--failures", default=1, show_default=True, help="Stop after this many.")
@click.option("--differences", is_flag=True, help="Print every program that differs from clingo.")
@click.option("--no-chaos", is_flag=True, help="Load no driver.")
@click.option("--relax", type=click.Choice(["auto", "yes"]), help="For all, and not drawn.")
def main(programs, seconds, seed, kinds, failures, differences, no_chaos, relax):
    worker = click.get_current_context().with_resource(Worker())
    results, turns, lazy, calls = Counter(), Counter(), Counter(), Counter()
    first_seed, start, conflicts, compared = seed, time.monotonic(), 0, 0
    while time.monotonic() - start < seconds if seconds else compared < programs:
        case = random_case(seed, kinds or tuple(KINDS), relax)
        case = replace(case, chaos=None) if no_chaos else case
        verdict = worker.try_case(case)
        results[verdict.result] += 1
        turns.update(verdict.turns)
        calls.update(verdict.calls)
        conflicts += verdict.conflicts
        lazy[case.chaos is not None] += bool(verdict.lazy_rules)
        compared += verdict.result not in (SKIPPED, CLINGO_CRASHED, REFUSED)
        if verdict.result == FAILED or (differences and verdict.result not in (AGREED, SKIPPED)):
            print(worker.explain(seed, case, verdict.result), flush=True)
        seed += 1
        if results[FAILED] >= failures:
            break
    print(f"{compared} programs compared in {time.monotonic() - start:.0f} s", end=", ")
    print(f"seeds {first_seed} to {seed - 1}, {conflicts} conflicts")
    print(f"{lazy.total()} kept rules lazy, {lazy[True]} of them under the chaos driver")
    print("Judged in sequences of calls:", dict(calls))
    for result, count in results.items():
        print(f"{count:>9} {result}")
    print("Programs that met each kind of turn and round:", dict(turns))
    sys.exit(bool(results[FAILED]))


if __name__ == "__main__":
    main()
