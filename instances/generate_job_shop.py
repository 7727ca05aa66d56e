"""Write an instance of job-shop.lp: each job visits every machine once, in a random order.

The horizon is the length of a schedule that takes the jobs' steps in turn, so there is an answer.
"""

import argparse
import random

from _writing import write_instance

LONGEST = 9


def generate(jobs: int, machines: int, seed: int = 0, longest: int = LONGEST) -> str:
    rng = random.Random(seed)
    routes = {job: rng.sample(range(1, machines + 1), machines) for job in range(1, jobs + 1)}
    job_ends, machine_ends = [0] * (jobs + 1), [0] * (machines + 1)
    lines = [f"% {jobs} jobs on {machines} machines, seed {seed}"]
    for step in range(machines):
        for job in sorted(routes, key=job_ends.__getitem__):
            machine, duration = routes[job][step], rng.randint(1, longest)
            end = max(job_ends[job], machine_ends[machine]) + duration
            job_ends[job] = machine_ends[machine] = end
            lines.append(f"operation({job},{step + 1},{machine},{duration}).")
    lines.append(f"horizon({max(job_ends)}).")
    return "".join(f"{line}\n" for line in lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", type=int)
    parser.add_argument("machines", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--longest", type=int, default=LONGEST, help="duration; default %(default)s"
    )
    arguments = parser.parse_args()
    if min(arguments.jobs, arguments.machines, arguments.longest) < 1:
        parser.error("jobs, machines and the longest duration must be at least 1")
    write_instance(generate(**vars(arguments)))
