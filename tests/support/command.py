"""Runs the `hwasp` command, within this process or as a process of its own."""

import subprocess
import sys
import tempfile
from typing import NamedTuple

from hwasp.cli.command import execute
from hwasp.cli.console import Console

HWASP = [sys.executable, "-m", "hwasp"]

# No answer, and no solver finds that out in a minute, as no two holes are interchangeable.
# The coin hides from a linear relaxation that two pigeons exclude each other.
CLASHES = """
{ coin }. :- in(P,H), in(Q,H), P < Q, coin. :- in(P,H), in(Q,H), P < Q, not coin.
:- in(P,P), in(P+1,P+1).
""".replace("\n", " ")
ENDLESS = "1 { in(P,1..13) } 1 :- P = 1..14." + CLASHES
# Answers come at once, but the proof that one pigeon must stay out takes as long.
ENDLESS_OPTIMISATION = f"""
{{ in(P,1..13) }} 1 :- P = 1..14. {CLASHES}
housed(P) :- in(P,_). #minimize {{ 1,P : not housed(P), P = 1..14 }}. #show housed/1.
"""


class Finished(NamedTuple):
    code: int
    out: str
    err: str


def run_inside(*arguments):
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        code = execute([*map(str, arguments)], Console(out.fileno(), err.fileno()))
        out.seek(0)
        err.seek(0)
        return Finished(code, out.read().decode(), err.read().decode(errors="replace"))


def run_process(*arguments, stdin="", **options):
    done = subprocess.run(
        [*HWASP, *map(str, arguments)],
        input=stdin.encode(),
        capture_output=True,
        timeout=60,
        **options,
    )
    return Finished(done.returncode, done.stdout.decode(), done.stderr.decode())
