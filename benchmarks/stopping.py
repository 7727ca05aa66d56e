"""How long a run goes on after its time limit or a signal, in each thing that it may be doing."""

import json
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from tempfile import TemporaryFile
from time import monotonic

from benchmarks.metering import HWASP, Command, Meter
from benchmarks.shapes import SHAPES, aspif
from hwasp.bench.summary import Row

WAYS = {"--time-limit": None, "SIGINT": signal.SIGINT, "SIGTERM": signal.SIGTERM}
ENDLESS_MOMENT = 1.5
SHARES_OF_A_RUN = (0.2, 0.45, 0.7)
LARGE = 1_000_000
PIGEONS = ":- in(P,H), in(Q,H), P < Q. { in(P,1..13) } 1 :- P = 1..14. housed(P) :- in(P,_).\n"
NO_ANSWER = PIGEONS + ":- not housed(1..14)."
NO_PROOF = PIGEONS + "#minimize { 1,P : not housed(P), P = 1..14 }."
ENDLESS_RUNS: dict[str, tuple[str, Command]] = {
    "grounding": ("n(1..2000). :- n(A), n(B), n(C), A + B + C < 0.", []),
    "a #script": ("#script (python)\nwhile True: pass\n#end.", []),
    "the search": (NO_ANSWER, []),
    "optimisation": (NO_PROOF, []),
    "optimisation by cores": (NO_PROOF, ["--opt-strategy=usc"]),
    "enumeration": ("{ p(1..60) }.", ["0"]),
    "a race": (NO_PROOF, ["-t2"]),
}
PYTHON_DRIVER = "import time, hwasp\nclass D(hwasp.Driver):\n def get_choice(self, _):\n  {}\n"
STUCK_DRIVERS = {
    "a Python driver's loop": ("loop.py", PYTHON_DRIVER.format("while True: pass")),
    "a Python driver's sleep": ("sleep.py", PYTHON_DRIVER.format("time.sleep(1000)")),
    "a Python driver's one long call": ("call.py", PYTHON_DRIVER.format("sum(range(10**15))")),
    "a Perl driver's loop": ("loop.pl", "use Hwasp;\nsub get_choice { 1 while 1 }\n"),
    "a C++ driver's loop": (
        "loop.cpp",
        "#include <hwasp.hpp>\nstruct D : hwasp::Driver {\n"
        "  void get_choice() override { for (volatile bool on = true; on;) {} }\n"
        "};\nHWASP_DRIVER(D)\n",
    ),
    "an ASP driver's search": ("search.lp", NO_ANSWER + " fallback."),
}


def delay(command: Command, moment: float, number: signal.Signals | None) -> float | None:
    """From the moment to the end of the process, or None for a run that finished by itself."""
    limit = [] if number else [f"--time-limit={moment}"]
    with TemporaryFile() as output:
        start = monotonic()
        with subprocess.Popen([*command, "--outf=2", "-q1", *limit], stdout=output) as process:
            if number:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(moment)
                process.send_signal(number)
        seconds = monotonic() - start - moment
        output.seek(0)
        report = json.load(output)
    if process.returncode in (10, 30):
        return None
    answered = bool(report["Call"][0].get("Witnesses"))
    if (
        process.returncode != 1 + 10 * answered
        or ("INTERRUPTED" if number else "TIME LIMIT") not in report
    ):
        sys.exit(f"{command} ended with exit code {process.returncode} and {report}")
    return seconds


def worst_delays(meter: Meter, what: str, command: Command, moments: list[float]) -> Row:
    row: Row = {"stopped in": what}
    for way, number in WAYS.items():
        delays = [delay(command, moment, number) for moment in moments * meter.repeats]
        row[f"{way} (s)"] = max((d for d in delays if d is not None), default=None)
    return row


def stopping(meter: Meter) -> Iterator[Row]:
    for what, (text, flags) in ENDLESS_RUNS.items():
        command: Command = [*HWASP, meter.file("endless.lp", text), *flags]
        yield worst_delays(meter, what, command, [ENDLESS_MOMENT])
    program = meter.file("free.lp", "{ p(1..9) }.")
    for what, (name, text) in STUCK_DRIVERS.items():
        command = [*HWASP, program, "--heuristic", meter.file(name, text)]
        # The later moment is for a driver that the first one finds still compiling.
        yield worst_delays(meter, what, command, [ENDLESS_MOMENT / 5, 2 * ENDLESS_MOMENT])
    for shape in SHAPES:
        command = [*HWASP, meter.file("large.aspif", aspif(shape, LARGE))]
        whole = meter.run([*command, "-q"])[0].wall
        moments = [share * whole for share in SHARES_OF_A_RUN]
        yield worst_delays(meter, f"{shape}, of {LARGE:,} atoms", command, moments)
