import subprocess
import sys
from contextlib import ExitStack

from support.batches import SAT, Batch, is_gone, local_cluster, wait_until

# The worker is the parent of the supervisor, which is the parent of the script.
NAME_THE_WORKER_AND_HANG = f"""
test -e worker || {{ echo $$ > pid; cut -d' ' -f4 /proc/$PPID/stat > worker; exec sleep 60; }}
{SAT}
"""


def start(stack, process):
    stack.enter_context(process)
    stack.callback(process.kill)
    return process


def test_every_result_arrives_once_though_a_worker_is_killed(tmp_path):
    batch = Batch(tmp_path, a=SAT, b=SAT, c=NAME_THE_WORKER_AND_HANG, d=SAT, e=SAT, f=SAT)
    with ExitStack() as stack:
        cluster = local_cluster(tmp_path, n_workers=0)
        address = stack.enter_context(cluster).scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads=1"]
        command += ["--no-nanny", "--no-dashboard", "--host=127.0.0.1"]
        command += ["--dashboard-address=127.0.0.1:0", f"--local-directory={tmp_path}"]
        workers = [start(stack, subprocess.Popen(command)) for _ in range(2)]
        wait_until(lambda: len(cluster.scheduler.workers) == 2)
        runner = start(stack, batch.start("--scheduler", address))

        {worker.pid: worker for worker in workers}[batch.written_number("worker")].kill()

        assert runner.wait(60) == 0
        wait_until(lambda: is_gone(batch.written_number("pid")), 20)
    assert sorted(record["instance"][0] for record in batch.records()) == list("abcdef")
    assert set(batch.statuses().values()) == {"SAT"}


def test_no_solver_on_a_worker_outlives_a_killed_runner(tmp_path):
    batch = Batch(tmp_path, a="echo $$ > pid; exec sleep 60")
    with ExitStack() as stack:
        cluster = local_cluster(tmp_path, n_workers=1, processes=False, protocol="tcp")
        address = stack.enter_context(cluster).scheduler_address
        runner = start(stack, batch.start("--scheduler", address))
        solver = batch.written_number("pid")
        assert not is_gone(solver)
        runner.kill()
        wait_until(lambda: is_gone(solver), 20)


def test_a_run_whose_supervisor_is_ended_is_tried_again(tmp_path):
    batch = Batch(tmp_path, a=f"test -e pid || {{ echo $$ > pid; kill $PPID; sleep 60; }}; {SAT}")
    with local_cluster(tmp_path, n_workers=1, processes=False, protocol="tcp") as cluster:
        assert batch.run("--scheduler", cluster.scheduler_address).exit_code == 0
    assert batch.statuses() == {"a": "SAT"}


def test_a_malformed_address_is_a_usage_error(tmp_path):
    outcome = Batch(tmp_path, a=SAT).run("--scheduler", "nonsense://")
    assert outcome.exit_code == 2
    assert "cannot reach a Dask scheduler" in outcome.stderr
