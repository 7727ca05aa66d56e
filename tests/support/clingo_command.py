"""Runs many clingo command lines, with the exit codes that `python -m clingo` drops.

Reads a JSON list of argument lists, and prints a JSON list of exit codes and outputs.
"""

import ctypes
import json
import os
import sys
import tempfile

import clingo


class Clingo(clingo.Application):
    program_name = "clingo"


def run(arguments):
    with tempfile.TemporaryFile() as out:
        if not (pid := os.fork()):  # clingo's application can run only once in a process
            os.dup2(out.fileno(), 1)
            code = clingo.clingo_main(Clingo(), arguments)
            ctypes.CDLL(None).fflush(None)
            os._exit(code)
        code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        out.seek(0)
        return code, out.read().decode()


if __name__ == "__main__":
    print(json.dumps([run(arguments) for arguments in json.load(sys.stdin)]))
