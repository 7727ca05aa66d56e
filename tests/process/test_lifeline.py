"""Children end with their parent, though they ignore SIGIO as other systems' processes do."""

import fcntl
import select
import subprocess
import sys

import psutil
import pytest

from hwasp.grounding.grounder import Grounder
from hwasp.process.child import Child

STUCK_SCRIPT = """#script (python)
import os, signal
signal.signal(signal.SIGIO, signal.SIG_IGN)
os.write(2, b"running\\n")
sum(range(10**10))  # never lets go of the interpreter
#end."""
PARENTS = {
    "grounder": f"import hwasp; hwasp.solve(text={STUCK_SCRIPT!r}).finish()",
    "command": """
from hwasp.process.child import Child
child = Child(["sh", "-c", "trap '' IO; sleep 60 & sleep 60"])
print("running", file=sys.stderr)
child.process.wait()
""",
}
MEANS = {"kernel": "", "guard": "vars(fcntl).pop('F_SETSIG', None)"}


@pytest.mark.parametrize("means", MEANS)
@pytest.mark.parametrize("child", PARENTS)
def test_a_child_ends_with_a_parent_that_is_killed(child, means):
    ignoring = "signal.signal(signal.SIGIO, signal.SIG_IGN)"
    code = "\n".join(["import fcntl, signal, sys", ignoring, MEANS[means], PARENTS[child]])
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as parent:
        assert parent.stderr.readline() == b"running\n"
        parent.kill()
        # The pipe ends only when every descendant has let go of it too.
        assert select.select([parent.stderr], [], [], 10)[0] and parent.stderr.read() == b""


@pytest.mark.parametrize("start", [lambda: Child(["sleep", "60"]), Grounder])
def test_a_guard_goes_with_its_child(start, monkeypatch):
    monkeypatch.delattr(fcntl, "F_SETSIG", raising=False)
    before = set(psutil.Process().children())
    child = start()
    assert len(set(psutil.Process().children()) - before) == 2
    child.stop() if start is Grounder else child.kill()
    assert set(psutil.Process().children()) <= before
