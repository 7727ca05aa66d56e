"""What the checkers share: finding the answers in a solver's output, and the command line.

Standard input is clingo-style text or JSON. The exit code is 0 if there is an answer and all are
valid, 1 if not, and 2 if the instance cannot be read. The reason goes to standard error.
"""

import json
import re
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from facts import Facts, Unreadable, decode, read_answer, read_instance

INVALID_EXIT, UNCHECKED_EXIT = 1, 2

# Takes the instance and one answer, and raises Invalid.
CheckAnswer = Callable[[Facts, Facts], None]


class Invalid(Exception):
    """An answer breaks a requirement, or there is none."""


def answer_lines(output: str) -> list[str]:
    if not output.lstrip().startswith("{"):
        return re.findall(r"^Answer: .*\n(.*)", output, flags=re.MULTILINE)
    try:
        calls = json.loads(output)["Call"]
        return [" ".join(found["Value"]) for call in calls for found in call.get("Witnesses", [])]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise Invalid(f"the output is not clingo's JSON: {error}") from None


def check(check_answer: CheckAnswer, instance: Facts, output: str) -> None:
    """Raise Invalid unless the output has an answer and each one solves the instance."""
    lines = answer_lines(output)
    if not lines:
        raise Invalid("the output has no answer")
    for line in lines:
        check_answer(instance, read_answer(line))


def fail(reason: object, code: int) -> NoReturn:
    print(reason, file=sys.stderr)
    sys.exit(code)


def main(check_answer: CheckAnswer) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if len(sys.argv) != 2 or sys.argv[1] in ("-h", "--help"):
        fail(f"usage: python {Path(sys.argv[0]).name} INSTANCE < OUTPUT", UNCHECKED_EXIT)
    name = sys.argv[1]
    try:
        instance = read_instance(decode(Path(name).read_bytes(), name), name)
        check(check_answer, instance, decode(sys.stdin.buffer.read(), "standard input"))
    except Invalid as error:
        fail(error, INVALID_EXIT)
    except Unreadable as error:
        fail(error, UNCHECKED_EXIT)
    except OSError as error:
        fail(f"{name}: {error.strerror}", UNCHECKED_EXIT)
