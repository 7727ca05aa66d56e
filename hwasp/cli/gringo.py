"""The bundled clingo as a command of its own, for the modes in which it only grounds."""

import sys

import clingo
from clingo.script import enable_python


class Gringo:
    """With no `main`, clingo loads the files and runs a script's own."""

    program_name = "hwasp"


if __name__ == "__main__":
    enable_python()
    sys.path[0] = ""  # as in clingo, a script can import from the working folder
    sys.exit(clingo.clingo_main(Gringo(), sys.argv[1:]))  # type: ignore[arg-type]
