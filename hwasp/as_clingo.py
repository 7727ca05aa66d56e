"""Runs a Python program with hwasp's `Control` and `clingo_main` in the place of clingo's."""

import os
import runpy
import shutil
import sys
from importlib.util import find_spec
from typing import NoReturn

from hwasp.application.substitution import substitute_control, substitute_main, substitute_theories
from hwasp.cli.clingo_main import clingo_main
from hwasp.errors import UsageError

USAGE = "usage: python -m hwasp.as_clingo (SCRIPT | -m MODULE) [ARGUMENT]..."


def main(arguments: list[str]) -> None:
    first = arguments[0] if arguments else ""
    if first in ("-h", "--help"):
        print(f"{USAGE}\n\n{__doc__}")
        return
    if not first or (first.startswith("-") and (first != "-m" or not arguments[1:])):
        _refuse("name a script, or a module after -m")
    substitute_control()
    substitute_main(clingo_main)
    substitute_theories()
    if first == "-m":
        _run_module(arguments[1:])
    else:
        _run_script(arguments)


def _run_module(arguments: list[str]) -> None:
    sys.argv[:] = arguments
    if not find_spec(arguments[0].partition(".")[0] or "?"):
        _refuse(f"there is no module {arguments[0]}")
    runpy.run_module(arguments[0], run_name="__main__", alter_sys=True)


def _run_script(arguments: list[str]) -> None:
    """An installed command is found on the path."""
    path = arguments[0] if os.path.exists(arguments[0]) else shutil.which(arguments[0])
    if path is None:
        _refuse(f"there is no script {arguments[0]}")
    sys.argv[:] = arguments
    if not getattr(sys.flags, "safe_path", False):
        sys.path[0] = os.path.dirname(os.path.realpath(path))
    runpy.run_path(path, run_name="__main__")


def _refuse(cause: str) -> NoReturn:
    print(f"hwasp.as_clingo: {cause}\n{USAGE}", file=sys.stderr)
    sys.exit(UsageError.exit_code)


if __name__ == "__main__":
    main(sys.argv[1:])
