"""Feeds damaged aspif, smodels, DIMACS and OPB to the parsers.

Each input must give a program in normal form, or an error with its line and column, and quickly.
"""

import argparse
import faulthandler
import os
import random
import re
import sys
from collections import Counter

from hwasp.errors import InputError
from hwasp.formats.table import identify, read_ground
from hwasp.program.atom_names import ShownAtomNames
from hwasp.program.theory_atoms import theory_atoms
from hwasp.pulse import idle
from hwasp.text.decoding import clean_lines
from hwasp.text.sources import Stream
from support.programs import check_normal_form
from support.theories import structure

SAMPLES = [
    (
        "aspif",
        "asp 1 0 0\n1 1 2 1 2 0 0\n1 0 1 3 0 2 1 -2\n1 0 2 4 5 1 2 2 1 1 -3 2\n2 1 2 1 3 -4 -1\n"
        '3 2 1 2\n4 8 p("a b") 1 1\n4 7 q("ö") 2 1 -3\n4 1 f 0\n5 6 0\n5 3 1\n6 1 -5\n'
        "7 4 1 2 1 2 2 3\n8 0 7 1 1\n10 a comment\n1 0 0 1 1 1 6 1\n0\n",
    ),
    (
        "aspif",
        'asp 1 0 0\n1 1 2 1 2 0 0\n1 0 1 3 0 1 1\n9 1 0 1 a\n9 0 1 -4\n9 1 2 1 +\n9 1 3 6 "ö +"\n'
        "9 2 4 2 2 1 3\n9 2 5 -2 2 4 0\n9 4 0 2 5 1 2 1 -2\n9 4 1 0 0\n9 5 3 0 2 0 1\n"
        "9 6 4 0 1 1 2 4\n9 5 0 5 0\n0\n",
    ),
    (
        "smodels",
        "1 2 2 1 3 4\n2 5 3 1 2 2 3 4\n3 2 3 4 0 0\n5 6 3 2 1 2 3 1 2\n6 0 2 1 2 3 4 5\n"
        "8 2 7 8 1 0 2\n91 9 2\n92 7\n0\n2 a\n3 b(1,(2,3))\n4 _edge(1,2)\n"
        "5 _heuristic(a,true,1,2)\n6 _heuristic(b(1,(2,3)),sign,-1)\n0\n"
        "B+\n2\n0\nB-\n1\n0\nE\n10\n0\n1\n",
    ),
    ("dimacs", "c a comment\np cnf 5 4\n1 -2 0\n2 3\n-4 0 5 0\nc more\n-1 -5 4 0\n%\n0\n"),
    ("dimacs", "p wcnf 4 4 10\n10 1 2 0\n3 -1 0\n4 -2 3 4 0\n1 0\n"),
    (
        "opb",
        "* #variable= 4 #constraint= 4\n* a comment\nmin: +3 x1 -5 ~x2 ;\n"
        "+1 x1 +2 ~x3\n-1 x4 >= 1 ;\n"
        "2 x1 3*x2 = 3; -1 x2 <= 0 ;\n"
        "+9000000000001 x1 -7000000000003 x2 +5000000000007 x3 > 4000000000009 ;\n",
    ),
]
# With no header to count their statements, these cannot tell when they lack whole lines.
HEADERLESS_SAMPLES = [
    ("dimacs", "c a comment\nh 1 2 0\n7 -1 0\n9000000000000 -2 3 4 0\n1 0\nh -4 0\n"),
    (
        "opb",
        "soft: 9000000000 ;\n[ 2 ] +1 x1 +1 x2 >= 1 ;\n[8000000001] -1 x1 +2 ~x3 = 0 ;\n"
        "[7000000000] +1 x3 < 1 ;\n+1 x2 +1 x3 +1 x4 >= 2 ;\n",
    ),
]
LIMITS = [2**20, 2**28, 2**31, 2**32, 2**63, 10**30]
TOKENS = [
    *(b"%d" % (sign * limit + step) for limit in LIMITS for sign in (1, -1) for step in (-1, 0)),
    *(b"h * ; ~ x x0 x7 ~x1 x268435455 [ ] = >= <= min: max: soft:".split()),
    *(b"- + c p % B+ B- E asp incremental 90 91 92 \xff \xc3\xa4 \x00 \r \t \n".split(b" ")),
]
HANG_SECONDS = 20
LARGE_PROGRAM = 1000


def damaged(sample, rng):
    parts = re.split(rb"(\s)", sample)
    for _ in range(rng.choice([1, 1, 1, 2, 2, 3, 8])):
        at = rng.randrange(len(parts))
        action = rng.randrange(12)
        if action < 5:
            parts[at & ~1] = b"%d" % rng.randint(-2, 10)
        elif action < 7:
            parts[at & ~1] = rng.choice(TOKENS)
        elif action == 7:
            parts[at] = rng.randbytes(rng.randrange(4))
        elif action == 8:
            del parts[at + 1 : at + 2 * rng.randrange(8) + 1]
        elif action == 9:
            del parts[at + 1 :]
        else:
            lines = b"".join(parts).splitlines(keepends=True) or [b""]
            lines.insert(rng.randint(1, len(lines)), rng.choice(lines))
            parts = re.split(rb"(\s)", b"".join(lines))
    return b"".join(parts)


def accepts(data, format, cut):
    stream = Stream("input", None, clean_lines([data[:cut], data[cut:]], "input"))
    try:
        _, stream = identify(stream)  # the parser gets even what no longer looks like its format
        program = read_ground(format, stream, None, idle)
    except InputError as error:
        assert re.match(r"input((:[1-9]\d*){2}: |: the gzip)", str(error)), error
        return False
    if program.atom_count < LARGE_PROGRAM:
        ShownAtomNames(program, idle).signatures()
        check_normal_form(program)
        for atom in theory_atoms(program.theory) if program.theory else ():
            structure(atom)
    return True


def fuzz(count, seed):
    """Counts the inputs by format and by whether they were accepted."""
    outcomes = Counter()
    for number in range(seed, seed + count):
        rng = random.Random(number)
        format, sample = rng.choice(SAMPLES + HEADERLESS_SAMPLES)
        data = damaged(sample.encode(), rng)
        try:
            outcomes[format, accepts(data, format, rng.randint(0, len(data)))] += 1
        except Exception as error:
            raise AssertionError(f"seed {number}, {format}: {data!r}") from error
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inputs", type=int, default=1_000_000)
    parser.add_argument("--seed", type=int, default=0, help="input i has the seed SEED + i")
    arguments = parser.parse_args()
    # A bounds check that fails inside a `noexcept` function cannot raise.
    sys.unraisablehook = lambda event: (sys.__unraisablehook__(event), os.abort())
    outcomes = Counter()
    for done in range(0, arguments.inputs, 1000):
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        outcomes += fuzz(min(1000, arguments.inputs - done), arguments.seed + done)
    faulthandler.cancel_dump_traceback_later()
    for format in sorted({format for format, _ in outcomes}):
        print(f"{format}: {outcomes[format, True]} accepted, {outcomes[format, False]} refused")
    print(f"{outcomes.total()} inputs, no crash and no hang")


if __name__ == "__main__":
    main()
