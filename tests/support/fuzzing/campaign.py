"""Compare hwasp with clingo on random programs. `make fuzz FUZZ=--help` runs this."""

import multiprocessing
import sys
import time
from collections import Counter
from dataclasses import replace

import click

from support.fuzzing.cases import KINDS, random_case
from support.fuzzing.shrinking import shrink
from support.fuzzing.trial import AGREED, FAILED, PATIENCE, SKIPPED, Verdict, try_case


class Worker:
    """Tries cases in a child process, so that a crash or a hang is a verdict like any other."""

    def __init__(self):
        self.start()

    def start(self):
        self.connection, other_end = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=serve, args=(other_end,), daemon=True)
        self.process.start()
        other_end.close()

    def try_case(self, case):
        self.connection.send(case)
        try:
            if self.connection.poll(3 * PATIENCE):
                return self.connection.recv()
            self.process.kill()
        except EOFError:
            pass
        self.process.join()
        verdict = Verdict(FAILED, f"crashed or hung, exit code {self.process.exitcode}")
        self.start()
        return verdict


def serve(connection):
    while True:
        connection.send(try_case(connection.recv()))


def explain(seed, case, result, attempt=try_case):
    """The case, shrunk while it has the same result."""
    case = shrink(case, lambda smaller: attempt(smaller).result == result)
    return f"seed {seed} {result}: {attempt(case).complaint}\n{case}"


@click.command()
@click.option("--programs", default=10_000, show_default=True, help="Compare this many.")
@click.option("--seconds", type=float, help="Run this long, however many programs that makes.")
@click.option("--seed", default=0, show_default=True, help="The seed of the first program.")
@click.option("--kind", "kinds", type=click.Choice(KINDS), multiple=True, help="Draw only these.")
@click.option("--failures", default=1, show_default=True, help="Stop after this many.")
@click.option("--differences", is_flag=True, help="Print every program that differs from clingo.")
@click.option("--no-chaos", is_flag=True, help="Load no driver.")
def main(programs, seconds, seed, kinds, failures, differences, no_chaos):
    worker = Worker()
    results = Counter()
    first_seed, start, conflicts, compared = seed, time.monotonic(), 0, 0
    while time.monotonic() - start < seconds if seconds else compared < programs:
        case = random_case(seed, kinds or tuple(KINDS))
        case = replace(case, chaos=None) if no_chaos else case
        verdict = worker.try_case(case)
        results[verdict.result] += 1
        conflicts += verdict.conflicts
        compared += verdict.result != SKIPPED
        if verdict.result == FAILED or (differences and verdict.result not in (AGREED, SKIPPED)):
            print(explain(seed, case, verdict.result, worker.try_case), flush=True)
        seed += 1
        if results[FAILED] >= failures:
            break
    print(f"{compared} programs compared in {time.monotonic() - start:.0f} s", end=", ")
    print(f"seeds {first_seed} to {seed - 1}, {conflicts} conflicts")
    for result, count in results.items():
        print(f"{count:>9} {result}")
    sys.exit(bool(results[FAILED]))


if __name__ == "__main__":
    main()
