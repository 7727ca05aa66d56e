"""Run chooser.lp on a program, and print what chooser.py prints."""

import sys
from pathlib import Path
from time import perf_counter

import hwasp
from hwasp.hosts.asp import load_asp

host = load_asp(Path(__file__).with_name("chooser.lp"), {}, None)
respond = host.get_choice
times: list[float] = []


def get_choice(assignment: hwasp.Assignment) -> object:
    response = respond(assignment)
    times.append(perf_counter())
    return response


vars(host)["get_choice"] = get_choice
hwasp.solve(sys.argv[1], heuristic=host).finish()
print("seconds", times[-2] - times[0], times[-1] - times[-2])
