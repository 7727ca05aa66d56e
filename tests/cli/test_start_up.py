import subprocess
import sys


def test_a_plain_run_does_without_the_slow_imports():
    command = [sys.executable, "-X", "importtime", "-m", "hwasp"]
    done = subprocess.run(command, input="{ a }. :~ a. [1]", capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 30 and "hwasp.engine.reasoner" in imported
    assert not imported & {"click", "dataclasses", "inspect", "hwasp.driving", "hwasp.report"}
