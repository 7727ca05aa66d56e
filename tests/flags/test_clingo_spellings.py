"""Spellings drawn from clingo's own help: what clingo accepts is accepted, or refused by name."""

import json
import re
import subprocess
import sys

from hwasp.errors import UsageError
from hwasp.flags.arguments import parse
from hwasp.flags.table import FLAGS
from support import clingo_command

NUMBERS = ("1", "+1", "0x1", "-1", "umax", "imax", "no")
OPTION = r"^  --(?:\[no-\])?([a-z-]+)(\S*?)(?:,-(\w))?( <\S+)? *:"


def run_clingo(lines, folder):
    command = [sys.executable, clingo_command.__file__]
    done = subprocess.run(
        command, input=json.dumps(lines), cwd=folder, capture_output=True, text=True
    )
    return json.loads(done.stdout)


def spellings(help_text):
    read = {flag.long_name for flag in FLAGS}
    entries = re.split(r"^(?=  --)", help_text.partition("\nusage:")[2], flags=re.MULTILINE)[1:]
    assert len(entries) > 90
    for entry in entries:
        name, _, letter, _ = re.match(OPTION, entry).groups()
        yield from ([f"--{name}"], [f"--no-{name}"], [f"--{name[:-1]}=1"], [f"--{name}", "1"])
        if letter:
            yield from ([f"-{letter}"], [f"-{letter} 1"], [f"-{letter}", "no"])
        if f"--{name}" in read:  # the values of the others are not looked at
            words = re.findall(r"[{|]([A-Za-z]+)(?=[|}])|^ {6,}([\w-]+) *:", entry, re.MULTILINE)
            for value in dict.fromkeys([*NUMBERS, *map("".join, words)]):
                yield [f"--{name}={value}"]


def complaint(line):
    try:
        warnings = parse(line)["remarks"].warnings
    except UsageError as error:
        # clingo checks a constant and a format only when it uses them.
        excused = re.search("is not supported|^--const=|^--out-atomf=", str(error))
        return None if excused else str(error)
    return next((warning for warning in warnings if warning.startswith("ignoring")), None)


def test_only_what_clingo_rejects_gets_a_complaint(tmp_path):
    lines = list(spellings(run_clingo([["--help=3"]], tmp_path)[0][1]))
    rejected = list(filter(complaint, lines))
    assert ["--no-models"] in rejected
    # With --version, clingo checks the flags and does no more.
    lines = [["-n 1"], *rejected]
    results = run_clingo([["--version", *line] for line in lines], tmp_path)
    assert [line for line, (code, _) in zip(lines, results, strict=True) if code == 0] == [["-n 1"]]
