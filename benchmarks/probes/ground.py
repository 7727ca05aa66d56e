"""Ground to aspif and do nothing else: python ground.py OUTPUT FILE...

This is quicker than `python -m clingo --mode=gringo`, which makes a system call for each line.
"""

import sys

import clingo

control = clingo.Control(["--warn=none"])
control.register_backend(clingo.control.BackendType.Aspif, sys.argv[1], replace=True)
for path in sys.argv[2:]:
    control.load(path)
control.ground([("base", [])])
control.solve()  # flushes the output; the replaced solver has nothing to search
