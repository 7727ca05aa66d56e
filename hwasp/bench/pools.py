"""Spread runs over local cores or a Dask cluster, and yield each result once, as it arrives."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from threading import Event
from typing import Any

from hwasp.bench.execution import execute
from hwasp.bench.runs import Result, Run, Trial
from hwasp.errors import UsageError

CONNECT_SECONDS = 10
RETRIES = 3  # a worker that is being ended may lose its run before the scheduler loses it

Warn = Callable[[str], None]
Trials = Generator[Trial, None, None]


def collect(finished: Iterable[Any], runs: dict[Any, Run], warn: Warn) -> Trials:
    for future in finished:
        try:
            result = future.result()
        except Exception as error:  # the machinery failed, not the solver: leave it for a resume
            warn(f"no result for {runs[future].label}: {type(error).__name__}: {error}")
        else:
            if result is not None:
                yield runs[future], result


def run_locally(runs: list[Run], start_by: float, jobs: int, warn: Warn) -> Trials:
    stop = Event()
    pool = ThreadPoolExecutor(jobs)
    try:
        futures = {pool.submit(execute, run, start_by, stop.is_set): run for run in runs}
        yield from collect(as_completed(futures), futures, warn)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        stop.set()
        pool.shutdown()


def execute_on_worker(run: Run, start_by: float) -> Result | None:
    """The scheduler cancels the tasks of a runner that has gone, but Dask stops no thread."""
    import distributed

    worker = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def is_cancelled() -> bool:
        return task.state != "executing" or worker.status.name in ("closing", "closed")

    return execute(run, start_by, is_cancelled)


def run_on_cluster(runs: list[Run], start_by: float, scheduler: str, warn: Warn) -> Trials:
    """Dask gives the runs of a lost worker to another."""
    try:
        import distributed
    except ImportError:
        raise UsageError("--scheduler needs Dask: pip install 'hwasp[dask]'") from None
    try:
        client = distributed.Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
    with client:
        if not client.nthreads():
            warn(f"waiting for workers to join {scheduler}")
        submit = partial(client.submit, execute_on_worker, pure=False, retries=RETRIES)
        futures = {submit(run, start_by): run for run in runs}
        yield from collect(distributed.as_completed(futures, loop=client.loop), futures, warn)
